#include "server/search/objectives/general/general_objective.h"

#include <algorithm>

#include "server/search/driver/curve.h"

namespace k2ga {
namespace {

// About what the impacts may take after any stop: a tenth of a second.
constexpr Work kImpactGrace = 25'000'000;

// Another objective, once some nodes are gone for good.
class AfterRemoval final : public GeneralObjective {
 public:
  AfterRemoval(const GeneralObjective& whole, std::span<const NodeId> gone)
      : GeneralObjective(whole.graph(), whole.traits()),
        whole_(whole),
        gone_(gone.begin(), gone.end()) {}

  [[nodiscard]] Value Count(std::span<const NodeId> removed, Meter& meter) const override {
    std::vector<NodeId> all = gone_;
    all.insert(all.end(), removed.begin(), removed.end());
    return whole_.Count(all, meter);
  }
  [[nodiscard]] Work count_work() const override { return whole_.count_work(); }
  [[nodiscard]] std::unique_ptr<Effects> NewEffects() const override {
    std::unique_ptr<Effects> effects = whole_.NewEffects();
    effects->Hold(gone_);
    return effects;
  }

 private:
  // Idle nodes drop out of an order when it is polished.
  void RestoreIdle(std::vector<NodeId>& /*nodes*/, Meter& /*meter*/) const override {}

  const GeneralObjective& whole_;
  const std::vector<NodeId> gone_;
};

// Rearranges an order from `first` on, so that the most effect for its cost comes first. Effects
// change as nodes go, so they are counted again after each eighth of what is left.
void SequenceByEffects(const Costs& costs, std::vector<NodeId>& order, size_t first,
                       Effects& effects, Meter& meter) {
  effects.Reset(std::span(order).first(first));
  std::vector<std::pair<double, NodeId>> rated;
  while (first < order.size()) {
    rated.clear();
    for (const NodeId node : std::span(order).subspan(first)) {
      const auto effect = static_cast<double>(effects.Effect(node, meter));
      rated.emplace_back(-effect / std::max(1e-9, static_cast<double>(costs.Of(node))), node);
    }
    std::ranges::sort(rated);
    for (size_t i = 0; i < rated.size(); ++i) order[first + i] = rated[i].second;
    for (const size_t end = first + 1 + rated.size() / 8; first < end; ++first)
      effects.SetRemoved(order[first], true);
  }
}

}  // namespace

Solution GeneralObjective::Appraise(const Problem& /*problem*/, std::vector<NodeId> nodes,
                                    std::optional<Value> known, std::optional<Amount> worst,
                                    Meter& meter) const {
  const Value value = known ? *known : Count(nodes, meter);
  if (!worst || FigureOf(value) <= *worst) RestoreIdle(nodes, meter);
  return {.nodes = std::move(nodes), .value = value, .figure = FigureOf(value)};
}

void GeneralObjective::RestoreIdle(std::vector<NodeId>& nodes, Meter& meter) const {
  const std::unique_ptr<Effects> effects = NewEffects();
  effects->Reset(nodes);
  Meter limited = meter.Branch();
  limited.Restrict(kImpactGrace);
  try {
    for (const NodeId node : nodes) effects->SetRemoved(node, effects->Effect(node, limited) != 0);
  } catch (const Interrupted&) {
    // The others stay removed.
  }
  meter.Spend(limited.spent());
  std::erase_if(nodes, [&](NodeId node) { return !effects->IsRemoved(node); });
}

std::optional<std::vector<Amount>> GeneralObjective::Impacts(std::span<const NodeId> removed,
                                                             Executor& executor) const {
  std::vector<Amount> impacts(removed.size());
  std::atomic<size_t> next = 0;
  std::atomic<size_t> done = 0;
  RunOnEachThread(executor, [&](int /*lane*/) {
    if (next >= removed.size()) return;
    const std::unique_ptr<Effects> effects = NewEffectsForFigures();
    effects->Reset(removed);
    SerialExecutor here(executor);
    Meter meter = Meter::WithGrace(here, kImpactGrace);
    try {
      for (size_t i = next++; i < removed.size(); i = next++, ++done)
        impacts[i] = effects->HarmOf(removed[i], meter).amount;
    } catch (const Interrupted&) {
      // The result goes without.
    }
  });
  return done == removed.size() ? std::optional(std::move(impacts)) : std::nullopt;
}

Seconds GeneralObjective::ImpactTime() const {
  // They often take a few whole counts. The grace covers eight short ones.
  if (8 * count_work() < kImpactGrace) return {};
  return Schedule::UsualTime(4 * static_cast<double>(count_work()));
}

Curve GeneralObjective::Trace(std::span<const NodeId> order, Value end, Meter& meter) const {
  meter.RestrictGrace(kFirstAnswerGrace);
  meter.Spend(shape().pass);
  const std::unique_ptr<Effects> effects = NewEffects();
  effects->Reset({});
  Curve curve{.values = {Count({}, meter)}};
  for (size_t i = 0; i < order.size() && curve.values.back() > end; ++i) {
    curve.values.push_back(curve.values.back() - effects->Effect(order[i], meter));
    effects->SetRemoved(order[i], true);
  }
  return curve;
}

Problem GeneralObjective::Without(const Problem& problem, std::span<const NodeId> nodes,
                                  Meter& /*meter*/) const {
  return {std::make_shared<AfterRemoval>(*this, nodes), problem.costs.Protecting(nodes)};
}

// Each try takes the best order so far, and puts a few nodes of it, or of all, in other places.
void GeneralObjective::Polish(const Problem& problem, std::span<const NodeId> everything,
                              std::vector<NodeId> order, bool rough, Work work,
                              Trial& trial) const {
  constexpr double kMostMoved = 6;
  constexpr double kNewNodes = 0.4;      // The share of those that are drawn from all.
  constexpr double kResequenced = 0.15;  // The share of tries that go on to sequence by effects.
  Random& random = trial.random();
  const Work end = trial.work() + work;
  const std::unique_ptr<Effects> effects = NewEffects();
  if (rough) SequenceByEffects(problem.costs, order, 0, *effects, trial.meter());
  OfferOrder(problem, everything, order, trial);
  while (trial.work() < end && !trial.best().nodes.empty()) {
    order = trial.best().nodes;
    for (auto left = static_cast<int>(random.LogUniform(1, kMostMoved)); left > 0; --left) {
      const NodeId node = random.Pick(random.Chance(kNewNodes) ? everything : std::span(order));
      std::erase(order, node);
      order.insert(order.begin() + random.Below(order.size() + 1), node);
    }
    if (random.Chance(kResequenced))
      SequenceByEffects(problem.costs, order, random.Below(order.size()), *effects, trial.meter());
    OfferOrder(problem, everything, order, trial);
  }
}

}  // namespace k2ga
