#include "server/search/objectives/served/dispatch.h"

namespace k2ga {
namespace {

class Transport final : public Dispatch {
 public:
  Transport(const Grid& grid, Meter& meter)
      : grid_(grid),
        cut_(grid.network(), meter),
        link_works_(grid.wiring().size(), true),
        node_works_(grid.node_count(), true) {}

  [[nodiscard]] std::unique_ptr<Dispatch> Clone(Meter& meter) const override {
    meter.Spend(grid_.pass() / 2);
    return std::make_unique<Transport>(*this);
  }

  void SetLink(int32_t link, bool works) override {
    link_works_[link] = works;
    works ? cut_.Widen(link) : cut_.Narrow(link, 0);
  }

  // A node that has neither supply nor links is short of all its demand.
  void SetNode(NodeId node, bool works) override {
    if (node_works_[node] == works) return;
    node_works_[node] = works;
    cut_.AddSupply(CutNetwork::kFirstFree + node, (works ? 1 : -1) * grid_.SupplyOf(node));
  }

  Value Solve(Meter& meter) override { return cut_.Solve(meter); }

  [[nodiscard]] Load LoadOf(int32_t link) const override {
    const CutNetwork::Arc& arc = grid_.network().arcs[link];
    const bool into_shortage = cut_.IsShort(arc.from) != cut_.IsShort(arc.to) &&
                               (cut_.IsShort(arc.to) || grid_.wiring().two_way[link] != 0);
    const bool limiting = link_works_[link] && into_shortage;
    return {std::abs(static_cast<double>(cut_.flow().FlowOn(link))), limiting ? 1.0 : 0.0,
            limiting};
  }

  // A flow that has been resumed may be short at the wrong nodes, so this starts anew.
  [[nodiscard]] std::vector<Value> Shortfalls(Meter& meter) const override {
    CutNetwork left = grid_.network();
    std::erase_if(left.arcs, [&](const CutNetwork::Arc& arc) {
      return !link_works_[arc.choice - grid_.node_count()];
    });
    for (NodeId node = 0; node < grid_.node_count(); ++node) {
      if (!node_works_[node]) left.balances[CutNetwork::kFirstFree + node] = -grid_.DemandOf(node);
    }
    const NetworkCut cut(left, meter);
    std::vector<Value> shortfalls;
    for (int32_t vertex = CutNetwork::kFirstFree; vertex < left.size(); ++vertex)
      shortfalls.push_back(cut.flow().Shortfall(vertex));
    return shortfalls;
  }

 private:
  const Grid& grid_;
  NetworkCut cut_;
  std::vector<bool> link_works_;
  std::vector<bool> node_works_;
};

}  // namespace

std::unique_ptr<Dispatch> NewTransport(const Grid& grid, Meter& meter) {
  return std::make_unique<Transport>(grid, meter);
}

}  // namespace k2ga
