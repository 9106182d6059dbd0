#include "server/search/objectives/components/operators/multilevel/cut_search.h"

#include <algorithm>

#include "server/graph/cut_tree.h"
#include "server/search/objectives/components/multilevel/overlay.h"

namespace k2ga {
namespace {

// Long cuts make few components, and nothing about a part's mass tells whether it will be one. So
// for the most components the search minimises pairs at the leader's cost; repair does the rest.
CutGoal GoalOf(const Subproblem& subproblem, const Removal& leader) {
  const Cost budget = subproblem.MostCost(leader.value);
  if (subproblem.measure.counts_components()) return {{budget}, Measure(), subproblem.costs.mean()};
  return {{budget, subproblem.limit}, subproblem.measure, subproblem.costs.mean()};
}

}  // namespace

CutSearch::CutSearch(Episode& episode)
    : episode_(episode),
      folded_(*episode.plan().folded),
      goal_(GoalOf(episode.subproblem(), episode.plan().leader->removal)) {
  // The steps take no notice of an episode's length, and can overrun it far where coarsening finds
  // no structure. They are stopped at the largest of these three.
  const Work overrun = episode.Share(3);
  const Work one_search = 150 * CutTree::PassWork(episode.subproblem().graph);
  constexpr Work kNegligible = 25'000'000;
  episode.meter().Restrict(std::max({overrun, one_search, kNegligible}));
}

Split CutSearch::StartFrom(const Individual& member) {
  constexpr double kCapPrice = 0.1;  // Of the mass for each cut node, which bounds a node's worth.
  const Removal& removal = member.removal;
  Collect(removal.nodes);
  const double nodes = static_cast<double>(std::max<size_t>(1, removal.nodes.size()));
  const AnnealSettings* const settings = SettingsOf(member);
  double price = settings != nullptr ? settings->price : episode_.plan().price_guess;
  if (goal_.measure.cap()) price = kCapPrice * graph().linked_mass() / nodes;
  return {folded_.PartsWithout(removal.nodes, episode_.meter()).of_vertex,
          {},
          member.cut_price.value_or(std::max(price, 1e-3))};
}

Split CutSearch::FromScratch(const Hypergraph& graph, const CutGoal& goal,
                             std::optional<double> aim, const Grouping* area) {
  const EpisodePlan& plan = episode_.plan();
  const ScoutingHints hints{aim, plan.shrinkage, area == nullptr ? plan.leader->removal.tally : 0,
                            plan.length.deadline};
  const ScoutingListener listener{
      .wants = [&](Standing standing) { return area == nullptr && IsLargeGain(standing); },
      .on_coarse =
          [&](const Split& split) {
            Report(folded_.CutNodes(split.parts, episode_.meter()), split);
          },
      .on_refined =
          [&](const Split& split) {
            if (area == nullptr) return Collect(split);
            Collect(Split{ToVertices(*area, split.parts)});
          }};
  auto [split, shrinkage] =
      SearchFromScratch(graph, goal, hints, listener, episode_.random(), episode_.meter());
  if (shrinkage) episode_.outcome().shrinkages.push_back(*shrinkage);
  return std::move(split);
}

void CutSearch::Collect(const Split& split) {
  const auto cut =
      std::make_shared<const std::vector<NodeId>>(folded_.CutNodes(split.parts, episode_.meter()));
  episode_.outcome().cuts.push_back(cut);
  Collect(*cut);
  if (IsLargeGain(split.standing)) Report(*cut, split);
}

bool CutSearch::IsLargeGain(Standing standing) const {
  constexpr Value kLargeGain = 20;  // One in so many.
  const Value known = episode_.plan().leader->removal.value;
  return standing.cut > 0 &&
         goal_.ValueOf(standing) < std::min(episode_.current().value, known - known / kLargeGain);
}

void CutSearch::Report(std::vector<NodeId> nodes, const Split& split) {
  Keep(episode_.subproblem().Count(std::move(nodes), episode_.meter()), split.price);
}

void CutSearch::Collect(std::span<const NodeId> nodes) {
  collected_.insert(collected_.end(), nodes.begin(), nodes.end());
}

Split CutSearch::Recombine(const Split& start, double share) {
  const Grouping cells = folded_.PartsWithout(collected_, episode_.meter());
  return SearchOverlay(graph(), goal_, start, cells.of_vertex, episode_.Share(share),
                       episode_.random(), episode_.meter());
}

Removal CutSearch::Finish(const Split& split) {
  constexpr Range kWidth{0.02, 0.15};          // Narrow, since flows on the finest level are slow.
  constexpr Range kNearMissWidth{0.12, 0.35};  // A shorter border may lie some way off.
  constexpr double kSmallBudget = 200;  // In nodes; a larger one has small pieces to give up.
  Random& random = episode_.random();
  // Cool and long, to polish the borders; a late or hopeless split gets only a short run.
  DescentSettings settings{.heat = 0.25, .moves_per_net = 100, .width = random.LogUniform(kWidth)};
  const bool near_miss =
      goal_.IsOverBudget(split.standing.cut) &&
      TallyAtBudget(split, goal_) < static_cast<double>(episode_.plan().leader->removal.tally);
  if (near_miss && static_cast<double>(goal_.budget) < kSmallBudget * goal_.node_cost)
    settings.width = random.LogUniform(kNearMissWidth);
  if (episode_.plan().length.deadline.Passed() || IsFarBehind(split))
    settings = {.heat = 0.15, .moves_per_net = 20, .width = 0};
  const Split settled = Settle(graph(), goal_, split, settings, random, episode_.meter());
  std::vector<NodeId> nodes = folded_.CutNodes(settled.parts, episode_.meter());
  // Spending the last of a budget takes several passes, which only a contender is worth.
  const bool feasible = goal_.ValueOf(settled.standing) != Removal::kNone;
  return feasible && IsFarBehind(settled)
             ? episode_.subproblem().Count(std::move(nodes), episode_.meter())
             : episode_.Repaired(std::move(nodes));
}

bool CutSearch::IsFarBehind(const Split& split) const {
  constexpr double kWithinReach = 1.02;  // Of the leader's tally: what finishing may still make up.
  if (!episode_.subproblem().BuysPairs()) return false;
  const auto leader = static_cast<double>(episode_.plan().leader->removal.tally);
  const bool idle = split.standing.cut < goal_.budget / 2;
  return static_cast<double>(split.standing.tally) > (idle ? 1 : kWithinReach) * leader;
}

void CutSearch::Keep(const Split& split) {
  Removal removal = Finish(split);
  Collect(removal.nodes);
  Keep(std::move(removal), split.price);
}

void CutSearch::Keep(Removal removal, double price) {
  if (removal.value >= episode_.current().value) return;
  episode_.outcome().offspring.cut_price = price;
  const Measure measure = episode_.subproblem().measure;
  const bool same_units = measure.counts_pairs() || measure.super_source() > 0;
  episode_.outcome().settings.price = same_units ? price : episode_.plan().price_guess;
  episode_.Keep(std::move(removal));
}

void CutSearch::Conclude(const Split& last) {
  constexpr double kLeaderShare = 0.15;  // Small: the episode's own work is done.
  Keep(last);
  const EpisodePlan& plan = episode_.plan();
  if (!plan.parents.empty() && plan.parents[0] == plan.leader) return;
  // A leader that has just been left far behind has little to give.
  if (episode_.current().value < plan.leader->removal.value / 2) return;
  const Split child = Recombine(StartFrom(*plan.leader), kLeaderShare);
  if (goal_.ValueOf(child.standing) >= plan.leader->removal.value) return;
  episode_.Promote(Finish(child));
}

}  // namespace k2ga
