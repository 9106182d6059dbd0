#include <ClpDualRowDantzig.hpp>
#include <ClpFactorization.hpp>
#include <ClpSimplex.hpp>
#include <CoinError.hpp>
#include <cmath>
#include <set>

#include "server/search/driver/objective.h"
#include "server/search/objectives/general/clp_pacing.h"
#include "server/search/objectives/served/dc_program.h"
#include "server/search/objectives/served/dispatch.h"

namespace k2ga {
namespace {

// Losing a link or a node changes only bounds, so CLP goes on from an earlier basis.
class DcFlow final : public Dispatch {
 public:
  DcFlow(const Grid& grid, Meter& meter)
      : grid_(grid), program_(std::make_shared<const DcProgram>(grid, meter)) {
    const DcProgram& program = *program_;
    const std::vector<double> zeros(program.row_count());
    simplex_.setLogLevel(0);
    simplex_.loadProblem(program.column_count(), program.row_count(), program.first.data(),
                         program.rows.data(), program.factors.data(), program.lower.data(),
                         program.upper.data(), program.costs.data(), zeros.data(), zeros.data());
    for (int32_t link = 0; link < program.links; ++link) SetLink(link, true);
    simplex_.scaling(kAutomaticScaling);
    simplex_.setPerturbation(kAlwaysPerturb);
    simplex_.setPrimalTolerance(1e-8);
    simplex_.setDualTolerance(1e-8);
    simplex_.setDualBound(1e6);
    // The worst overload first. CLP's own choice takes ten times the pivots on some large grids.
    ClpDualRowDantzig pricing;
    simplex_.setDualRowPivotAlgorithm(pricing);
    SetFirstBasis();
  }

  [[nodiscard]] std::unique_ptr<Dispatch> Clone(Meter& meter) const override {
    meter.Spend(kStartWork + 4 * grid_.pass());
    return std::make_unique<DcFlow>(*this);
  }

  void SetLink(int32_t link, bool works) override {
    const int law = program_->LawOf(link);
    const double slack = works && program_->binds[law] ? 0 : DcProgram::kFree;
    SetColumn(link, works);
    simplex_.setRowBounds(law, -slack, slack);
  }

  void SetNode(NodeId node, bool works) override {
    SetColumn(program_->GenerationOf(node), works);
    SetColumn(program_->DrawOf(node), works);
  }

  // Each further try is slower, and trusts less of what came before.
  Value Solve(Meter& meter) override {
    if (grid_.network().demand == 0) return 0;
    GoBack(meter);
    std::optional<double> served = Try(&ClpSimplex::dual, meter);
    if (!served) {
      // What is accurate when scaled may not be so in megawatts.
      simplex_.scaling(0);
      served = Try(&ClpSimplex::primal, meter);
      if (!served) simplex_.allSlackBasis(true);
      for (int left = 2; left > 0 && !served; --left) served = Try(&ClpSimplex::primal, meter);
      simplex_.scaling(kAutomaticScaling);
    }
    if (!served) throw CountFailed();
    Remember();
    return std::llround(*served * program_->unit);
  }

  [[nodiscard]] Load LoadOf(int32_t link) const override {
    constexpr double kLeastPrice = 1e-6;
    const auto [source, target] = grid_.wiring().links[link];
    const double* const prices = simplex_.dualRowSolution();
    const double limit = simplex_.getColUpper()[link];
    const double flow = std::abs(simplex_.primalColumnSolution()[link]);
    const bool full = !shut_.contains(link) && flow >= limit * (1 - kLeastPrice);
    return {flow * program_->unit, std::abs(prices[source] - prices[target]),
            full && std::abs(simplex_.dualColumnSolution()[link]) > kLeastPrice};
  }

  [[nodiscard]] std::vector<Value> Shortfalls(Meter& meter) const override {
    meter.Spend(grid_.pass());
    std::vector<Value> shortfalls;
    for (NodeId node = 0; node < grid_.node_count(); ++node) {
      const double drawn = simplex_.primalColumnSolution()[program_->DrawOf(node)];
      const Value demand = grid_.DemandOf(node);
      shortfalls.push_back(demand -
                           std::clamp<Value>(std::llround(drawn * program_->unit), 0, demand));
    }
    return shortfalls;
  }

 private:
  static constexpr Work kStartWork = 10'000;
  // CLP's codes.
  static constexpr int kAutomaticScaling = 3;
  static constexpr int kAlwaysPerturb = 50;

  // An optimal basis, with the columns that were shut for it.
  struct Basis {
    std::vector<int> shut;
    std::vector<unsigned char> status;
    std::vector<double> values;
  };

  // Takes up the last basis for which nothing was shut that is open now. From there the dual
  // simplex has only overloads to mend; putting a link back can cost it a hundred times the pivots.
  void GoBack(Meter& meter) {
    while (!bases_.empty() && !std::ranges::includes(shut_, bases_.back()->shut)) bases_.pop_back();
    if (bases_.empty()) return;
    meter.Spend(grid_.pass() / 4);
    std::ranges::copy(bases_.back()->status, simplex_.statusArray());
    std::ranges::copy(bases_.back()->values, simplex_.primalColumnSolution());
    // A lost link's law takes the place of its flow. Outside the basis, CLP would hold that free
    // row at a huge bound, which overloads the whole grid.
    for (const int link : shut_) {
      if (link >= program_->links) break;
      simplex_.setColumnStatus(link, ClpSimplex::isFixed);
      simplex_.setRowStatus(program_->LawOf(link), ClpSimplex::basic);
    }
  }

  void Remember() {
    constexpr size_t kMostBases = 6;
    if (bases_.size() == kMostBases) bases_.erase(bases_.begin() + 1);
    const std::span status(simplex_.statusArray(),
                           program_->column_count() + program_->row_count());
    const std::span values(simplex_.primalColumnSolution(), program_->column_count());
    bases_.push_back(std::make_shared<const Basis>(Basis{{shut_.begin(), shut_.end()},
                                                         {status.begin(), status.end()},
                                                         {values.begin(), values.end()}}));
  }

  void SetColumn(int column, bool works) {
    if (works) {
      shut_.erase(column);
    } else {
      shut_.insert(column);
    }
    simplex_.setColumnBounds(column, works ? program_->lower[column] : 0,
                             works ? program_->upper[column] : 0);
  }

  void SetFirstBasis() {
    simplex_.createStatus();
    for (int column = 0; column < program_->column_count(); ++column) {
      const DcProgram::Start start = program_->starts[column];
      simplex_.setColumnStatus(column, start == DcProgram::Start::kBasic ? ClpSimplex::basic
                                       : start == DcProgram::Start::kUpper
                                           ? ClpSimplex::atUpperBound
                                           : ClpSimplex::atLowerBound);
    }
    for (int row = 0; row < program_->row_count(); ++row)
      simplex_.setRowStatus(row, ClpSimplex::atLowerBound);
    for (const int row : program_->basic_rows) simplex_.setRowStatus(row, ClpSimplex::basic);
  }

  std::optional<double> Try(int (ClpSimplex::*method)(int, int), Meter& meter) {
    // Far more than a program that is not going in circles needs.
    const Work most_pivots = 1000 + 10 * Work{program_->row_count()};
    // Both are as measured on grids of 100 to 13,000 buses.
    const Work per_pivot = 500 + 2 * grid_.pass();
    meter.Spend(kStartWork + 24 * grid_.pass());
    bool interrupted = false;
    const ClpPacing pacing(per_pivot, meter.spent() + most_pivots * per_pivot, meter, interrupted);
    simplex_.passInEventHandler(&pacing);
    // Dense blocks would go to LAPACK, which is not linked.
    simplex_.factorization()->setDenseThreshold(0);
    try {
      (simplex_.*method)(0, 0);
    } catch (const CoinError&) {
      throw CountFailed();
    }
    if (interrupted) throw Interrupted();
    const auto columns = static_cast<size_t>(program_->column_count());
    const auto rows = static_cast<size_t>(program_->row_count());
    return CheckedDemand(*program_,
                         {{simplex_.primalColumnSolution(), columns},
                          {simplex_.getColLower(), columns},
                          {simplex_.getColUpper(), columns},
                          {simplex_.dualRowSolution(), rows},
                          {simplex_.getRowUpper(), rows}},
                         meter);
  }

  const Grid& grid_;
  std::shared_ptr<const DcProgram> program_;
  ClpSimplex simplex_;
  std::set<int> shut_;  // The columns of what is removed.
  // The whole grid's, and then each with more shut than the one before.
  std::vector<std::shared_ptr<const Basis>> bases_;
};

}  // namespace

std::unique_ptr<Dispatch> NewDcFlow(const Grid& grid, Meter& meter) {
  return std::make_unique<DcFlow>(grid, meter);
}

}  // namespace k2ga
