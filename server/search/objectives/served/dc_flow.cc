#include <ClpFactorization.hpp>
#include <ClpSimplex.hpp>
#include <CoinError.hpp>
#include <cmath>

#include "server/search/driver/objective.h"
#include "server/search/objectives/general/clp_pacing.h"
#include "server/search/objectives/served/dc_program.h"
#include "server/search/objectives/served/dispatch.h"

namespace k2ga {
namespace {

// Losing a link or a node changes only bounds, so CLP goes on from its last basis.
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
    simplex_.scaling(atoi(getenv("SC") ? getenv("SC") : "0"));
    simplex_.setPerturbation(atoi(getenv("PE") ? getenv("PE") : "50"));
    simplex_.setPrimalTolerance(1e-8);
    simplex_.setDualTolerance(1e-8);
    simplex_.setDualBound(atof(getenv("DB") ? getenv("DB") : "1e6"));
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
    std::optional<double> served = Try(&ClpSimplex::dual, meter);
    if (getenv("DBG") && !served) fprintf(stderr, "retry status %d\n", simplex_.status());
    if (!served) served = Try(&ClpSimplex::primal, meter);
    if (!served) {
      if (getenv("DBG")) fprintf(stderr, "cold status %d\n", simplex_.status());
      const int scaling = simplex_.scalingFlag();
      simplex_.scaling(kAutomaticScaling);
      simplex_.allSlackBasis(true);
      served = Try(&ClpSimplex::primal, meter);
      simplex_.scaling(scaling);
      if (!served) served = Try(&ClpSimplex::primal, meter);
    }
    if (getenv("DBG") && !served) fprintf(stderr, "FAILED\n");
    if (!served) throw CountFailed();
    return std::llround(*served * program_->unit);
  }

  [[nodiscard]] Load LoadOf(int32_t link) const override {
    constexpr double kLeastPrice = 1e-6;
    const auto [source, target] = grid_.wiring().links[link];
    const double* const prices = simplex_.dualRowSolution();
    const double limit = simplex_.getColUpper()[link];
    const double flow = std::abs(simplex_.primalColumnSolution()[link]);
    const bool full = limit > 0 && flow >= limit * (1 - kLeastPrice);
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
  static constexpr int kAutomaticScaling = 3;  // CLP's code.

  void SetColumn(int column, bool works) {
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
    const Work per_pivot = 500 + grid_.pass() / 2;
    meter.Spend(kStartWork + 12 * grid_.pass());
    bool interrupted = false;
    const ClpPacing pacing(per_pivot, meter.spent() + most_pivots * per_pivot, meter, interrupted);
    simplex_.passInEventHandler(&pacing);
    // Dense blocks would go to LAPACK, which is not linked.
    simplex_.factorization()->setDenseThreshold(0);
    try {
      auto t0 = std::chrono::steady_clock::now();
      (simplex_.*method)(0, atoi(getenv("SF") ? getenv("SF") : "0"));
      if (getenv("DBG2"))
        fprintf(stderr, "lp %d %g pass %ld\n", simplex_.numberIterations(),
                std::chrono::duration<double>(std::chrono::steady_clock::now() - t0).count(),
                grid_.pass());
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
};

}  // namespace

std::unique_ptr<Dispatch> NewDcFlow(const Grid& grid, Meter& meter) {
  return std::make_unique<DcFlow>(grid, meter);
}

}  // namespace k2ga
