#include "server/search/objectives/served/served_objective.h"

#include <algorithm>

#include "server/search/objectives/general/general_solver.h"
#include "server/search/objectives/priced_cuts/cut_branching.h"
#include "server/search/objectives/priced_cuts/cut_tactics.h"
#include "server/search/objectives/served/overloading.h"
#include "server/search/objectives/served/served_effects.h"

namespace k2ga {
namespace {

// A linear program's result is rounded to nine digits of the total demand.
Value UnitsPerValue(const Grid& grid, FlowModel model) {
  if (model == FlowModel::kTransport) return grid.network().grain;
  Value units = 1;
  while (grid.network().demand / units >= 1'000'000'000) units *= 10;
  return units;
}

}  // namespace

ServedObjective::ServedObjective(const Graph& graph, bool links, std::shared_ptr<const Grid> grid,
                                 FlowModel model)
    : GeneralObjective(graph, {.subject = "the demand served is",
                               // Under DC flow, a link that is lost may have been in the way.
                               .monotone = model == FlowModel::kTransport,
                               .links = links,
                               .never_removed = links ? grid->node_count() : 0,
                               .unit = grid->unit() * UnitsPerValue(*grid, model)}),
      grid_(std::move(grid)),
      model_(model),
      units_per_value_(UnitsPerValue(*grid_, model)) {}

absl::Status ServedObjective::Prepare(Seconds /*time_limit*/, Deadline deadline,
                                      Executor& executor) {
  if (intact_) return absl::OkStatus();
  Schedule timed(executor, {.deadline = deadline, .early = true});
  Meter meter = Meter::WithGrace(timed, kFirstAnswerGrace);
  try {
    if (!traits().links) split_ = grid_->Split(meter);
    std::unique_ptr<Dispatch> intact = (is_dc() ? NewDcFlow : NewTransport)(*grid_, meter);
    whole_ = ValueOf(intact->Solve(meter));
    intact_ = std::move(intact);
  } catch (const CountFailed& failure) {
    return absl::FailedPreconditionError(std::string("with nothing removed, ") + failure.what());
  } catch (const Interrupted&) {
    Meter::Essential(executor).Spend(1);  // Throws if the solve was abandoned.
    if (!deadline.Passed()) return StoppedBeforeCounting();
    return absl::ResourceExhaustedError(
        std::string("the time ran out before the flow with nothing removed was solved; allow more "
                    "(--time-limit)") +
        (is_dc() ? ", or use the quicker transport flow (--flow transport)" : ""));
  }
  // With a few links removed, a linear program takes some thirty pivots.
  count_work_ = is_dc() ? 20'000 + 100 * grid_->pass() : 4 * grid_->pass();
  return absl::OkStatus();
}

Value ServedObjective::Count(std::span<const NodeId> removed, Meter& meter) const {
  if (removed.empty()) return whole_;
  ServedEffects effects(*this, shares_counts_);
  effects.Reset(removed);
  return effects.Served(meter);
}

// No flow at all is always possible, and each node that stays then serves itself.
Value ServedObjective::Floor(const Problem& problem, Meter& meter) const {
  if (!is_dc()) return Objective::Floor(problem, meter);
  Value own = 0;
  for (NodeId node = 0; node < grid_->node_count(); ++node) {
    if (problem.costs.IsProtected(node))
      own += std::min(grid_->SupplyOf(node), grid_->DemandOf(node));
  }
  return ValueOf(own);
}

Seconds ServedObjective::ImpactTime() const {
  constexpr double kCounts = 20;
  return Schedule::UsualTime(kCounts * static_cast<double>(count_work_));
}

std::unique_ptr<Effects> ServedObjective::NewEffects() const {
  return std::make_unique<ServedEffects>(*this, shares_counts_);
}

std::unique_ptr<Effects> ServedObjective::NewEffectsForFigures() const {
  return std::make_unique<ServedEffects>(*this, /*trusts_others=*/true);
}

TrialBody ServedObjective::FromTransport(Driver& driver, Cost budget, const SearchOptions& options,
                                         Work episode) const {
  return [=, this, &driver](Trial& trial, Workspace& workspace) {
    const Costs& costs = driver.problem().costs;
    Executor& executor = trial.meter().executor();
    const auto transport =
        std::make_shared<ServedObjective>(graph(), traits().links, grid_, FlowModel::kTransport);
    if (!transport->Prepare({}, {}, executor).ok()) return;
    SearchOptions seeded = options;
    seeded.seed = trial.random().Next();
    const auto found = driver.search()({transport, costs, Budget{budget}}, seeded, {}, executor);
    if (!found.ok()) return;
    trial.meter().Spend(found->work);
    DescendByExchanges(*this, costs, budget, found->best.nodes, {episode}, trial, workspace);
  };
}

Tactics ServedObjective::TacticsFor(Driver& driver, const Aim& aim, Work episode) const {
  shares_counts_ = !driver.schedule().repeatable();
  const Costs& costs = driver.problem().costs;
  Tactics tactics = CutTactics(*this, network(), is_dc() ? Likeness::kTighter : Likeness::kSame,
                               costs, aim, episode);
  if (!is_dc()) return tactics;
  tactics.operators.push_back(Overloading(*this, costs, aim.budget));
  if (aim.role == Aim::Role::kWhole) {
    // On a large grid the exact search finds the best cuts first, and on a small one the others.
    // Where few programs fit into the time, the cuts gain more than those would.
    constexpr Work kSlowCount = 10'000'000;
    const double share = count_work_ > kSlowCount ? 0.7 : 0.3;
    const Schedule& schedule = driver.schedule();
    SearchOptions usual{.limits = {.expendable = true}};
    schedule.Limit(schedule.WorkFor(schedule.repeatable() ? share / 2 : share), usual.limits);
    SearchOptions exact = usual;
    exact.proving = Proving::kEager;
    tactics.founders = {FromTransport(driver, aim.budget, exact, episode),
                        FromTransport(driver, aim.budget, usual, episode)};
  }
  return tactics;
}

// DC flow never serves more than transport does.
std::vector<NodeId> ServedObjective::FirstForTarget(const Costs& costs, Value limit,
                                                    Meter& meter) const {
  return CutDownTo(std::min(limit, whole_) * units_per_value_, network(), costs, meter);
}

Shedding ServedObjective::Describe(std::span<const NodeId> removed, Meter& meter) const {
  ServedEffects effects(*this, /*trusts_others=*/false);
  effects.Reset(removed);
  const Dispatch& dispatch = removed.empty() ? *intact_ : effects.Solved(meter);
  Shedding shedding{FigureOf(effects.Served(meter))};
  const std::vector<Value> shortfalls = dispatch.Shortfalls(meter);
  for (NodeId node = 0; node < grid_->node_count(); ++node) {
    // A node that gets nothing loses its very demand, whatever the rounding.
    const Amount lost = shortfalls[node] == grid_->DemandOf(node)
                            ? grid_->unit() * shortfalls[node]
                            : FigureOf(ValueOf(shortfalls[node]));
    if (lost > 0) shedding.losses.push_back({node, static_cast<double>(lost)});
  }
  std::ranges::stable_sort(shedding.losses, std::greater(), &Shedding::Loss::amount);
  for (int32_t link = 0; link < grid_->wiring().size() && !shedding.losses.empty(); ++link) {
    if (dispatch.LoadOf(link).limiting) shedding.limiting.push_back(link);
  }
  return shedding;
}

}  // namespace k2ga
