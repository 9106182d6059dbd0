#include "server/search/objectives/components/operators/holding/held_search.h"

#include <algorithm>
#include <cmath>

#include "server/search/objectives/components/construction/greedy_removal.h"
#include "server/search/objectives/components/construction/reinsertion.h"
#include "server/search/objectives/components/crossover/region_crossover.h"
#include "server/search/objectives/components/holding/cluster_cut.h"
#include "server/search/objectives/components/holding/depth.h"

namespace k2ga {
namespace {

// A table of settings for a remainder. It starts from good borders, so it is cool and its price
// stays near the one that is known. Joins may be dear, since they are what meets the budget.
AnnealSettings ForRemainder(double price, Range heat) {
  return {.price = price,
          .start_temperature = heat.high,
          .end_temperature = heat.low,
          .steer_from = 0,
          .merge_share = 0.3,
          .join_share = 3,
          .moves_per_split = 1.5,
          .follow = 0,
          .scans = true,
          .most_drift = 2};
}

// As ClusterCut takes them. A folded tree counts as edges of the node that it hangs on.
std::vector<float> SharesOf(const Remainder& remainder, const Graph& whole,
                            std::span<const float> depths) {
  // A known node's edges are a little cheaper than its depth says, so that borders keep to it.
  constexpr float kInertia = 0.7F;
  const Graph& graph = remainder.subproblem().graph;
  std::vector<float> shares;
  shares.reserve(graph.node_count());
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    const NodeId original = remainder.OriginalOf(node);
    const double folded = (graph.WeightOf(node) - whole.WeightOf(original)) / whole.usual_weight();
    const float share = ShareByDegree(graph.Degree(node) + folded);
    const bool known = !depths.empty() && depths[original] > 0;
    shares.push_back(known ? std::min(share, kInertia / depths[original]) : share);
  }
  return shares;
}

// The run's last state or its best one, within the budget.
std::vector<NodeId> Fitted(const Subproblem& subproblem, PartAnnealer::Result result,
                           Random& random, Meter& meter) {
  if (!subproblem.IsOverBudget(subproblem.costs.Of(result.last))) return std::move(result.last);
  Removal within = RestoreGreedily(subproblem, result.last, random, meter);
  return std::move(result.best_bound < within.value ? result.best : within.nodes);
}

}  // namespace

HeldSearch::HeldSearch(Episode& episode)
    : episode_(episode),
      subproblem_(episode.subproblem()),
      settings_(episode.plan().holding.Propose(episode.random())) {}

bool HeldSearch::CanCluster(const Situation& situation) {
  constexpr Work kPasses = 20;
  if (!situation.holds) return false;
  // Under a time limit the first is tried in any case, since the rate of work is not known yet.
  if (situation.runner == nullptr || (!situation.clustered && !situation.runner->repeatable()))
    return true;
  return situation.runner->WorkLeft() > kPasses * situation.shape.pass;
}

HeldSearch::Draft HeldSearch::DraftOf(const Individual& member) const {
  const EpisodePlan& plan = episode_.plan();
  return {member.removal.nodes, plan.holding.price().value_or(plan.price_guess)};
}

void HeldSearch::Cluster(Remainder::Holding holding, std::span<const float> depths) {
  constexpr Work kPassesForTwoSteps = 25;
  const Draft rough = Cut(std::move(holding), depths);
  episode_.outcome().holding.price = rough.price;
  // Even unannealed, the first clustering is far better than any answer before it. Near the end,
  // annealing gains more in the same time.
  constexpr Work kPassesForOffering = 60;
  if (!episode_.plan().holding.price() && !IsWithin(kPassesForOffering)) {
    Keep(RestoreGreedily(subproblem_, rough.nodes, episode_.random(), episode_.meter()),
         rough.price);
  }
  Finish(IsWithin(kPassesForTwoSteps) ? rough : Shrink(rough), /*heat=*/0.2);
}

HeldSearch::Draft HeldSearch::Cut(Remainder::Holding holding, std::span<const float> depths) {
  // What the borders may cost at first, over the budget. Annealing takes about a quarter off them.
  // Once a price is known, that is the better guide.
  constexpr Range kByGuess{1.25, 1.6};
  constexpr Range kByPrice{0.97, 1.8};
  const std::optional<double> known = episode_.plan().holding.price();
  const double guess = known.value_or(episode_.plan().price_guess);
  Meter& meter = episode_.meter();
  const Remainder remainder(subproblem_, std::move(holding), guess, meter);
  const Subproblem& rest = remainder.subproblem();
  const auto nodes = [&](double overdraft) {
    const double more = (overdraft - 1) * static_cast<double>(subproblem_.budget);
    return (static_cast<double>(rest.budget) + more) / rest.costs.mean();
  };
  const auto [least, most] = known ? kByPrice : kByGuess;
  const ClusterCut::Result cut =
      ClusterCut(rest, SharesOf(remainder, subproblem_.graph, depths), guess, meter)
          .Cut({nodes(least), nodes(most)}, known, episode_.random(), meter);
  return {remainder.ToWhole(cut.nodes), cut.price};
}

HeldSearch::Draft HeldSearch::Shrink(const Draft& rough) {
  AnnealSettings free = ForRemainder(rough.price, {0.15, 0.25});
  free.steer_from = 1;
  Draft draft = Anneal(HoldDeep(rough), free, /*share=*/0.3);
  // The annealer can join parts but not halve them, so the next clustering aims above the budget.
  constexpr double kAim = 1.05;
  constexpr double kElasticity = 4;  // A price 4% higher takes about 1% off the borders.
  constexpr Range kCorrection{0.3, 3};
  const double overdraft = static_cast<double>(subproblem_.costs.Of(draft.nodes)) /
                           static_cast<double>(std::max<Cost>(1, subproblem_.budget));
  episode_.outcome().holding.price =
      draft.price *
      std::clamp(std::pow(overdraft / kAim, kElasticity), kCorrection.low, kCorrection.high);
  return draft;
}

void HeldSearch::Reheat(Draft draft, std::span<const NodeId> agreed) {
  if (agreed.empty()) return Finish(draft, /*heat=*/0.22);
  std::vector<float> sureness;
  const std::vector<uint8_t> is_agreed = Flags(subproblem_.graph, agreed);
  for (const NodeId node : draft.nodes) sureness.push_back(is_agreed[node]);
  // What is held keeps the rest in shape, so that can be hotter.
  draft = Anneal(HoldSurest(subproblem_, draft.nodes, sureness, 0),
                 ForRemainder(draft.price, {0.15, 0.3}), /*share=*/0.5);
  Finish(draft, /*heat=*/0.18);
}

void HeldSearch::Conclude(double HoldSettings::*used) {
  // The offspring over its parent. Outside this, the worse has no region that would help the
  // better.
  constexpr Range kAsGood{0.95, 1.15};
  const EpisodePlan& plan = episode_.plan();
  const Removal& own = episode_.current();
  const Removal& rival = plan.parents.empty() ? plan.leader->removal : episode_.parent(0);
  if (used != nullptr && own.value < rival.value)
    episode_.outcome().holding.paid = {used, settings_.*used};
  const double ratio = static_cast<double>(own.value) / (1 + static_cast<double>(rival.value));
  if (plan.parents.empty() || ratio < kAsGood.low || ratio > kAsGood.high) return;
  episode_.Keep(own.value < rival.value
                    ? CrossRegions(subproblem_, own, rival.nodes, episode_.meter())
                    : CrossRegions(subproblem_, rival, own.nodes, episode_.meter()));
}

Remainder::Holding HeldSearch::HoldDeep(const Draft& draft) {
  constexpr double kDeep = 4;  // A cool annealer would never restore such a node.
  return HoldSurest(subproblem_, draft.nodes,
                    Depths(subproblem_, draft.nodes, draft.price, episode_.meter()), kDeep);
}

PartAnnealer::Result HeldSearch::AnnealOn(const Remainder& remainder, CutTree& cuts,
                                          const AnnealSettings& settings, double share) {
  return PartAnnealer::Create(remainder.subproblem(), cuts)
      ->Run(remainder.loose(), settings, Lasting(share), episode_.random(), episode_.meter());
}

HeldSearch::Draft HeldSearch::Anneal(Remainder::Holding holding, AnnealSettings settings,
                                     double share) {
  const Remainder remainder(subproblem_, std::move(holding), settings.price, episode_.meter());
  const Graph& rest = remainder.subproblem().graph;
  if (rest.node_count() == 0) return {remainder.ToWhole({}), settings.price};
  settings.quenches = false;
  CutTree cuts(rest);
  return {remainder.ToWhole(AnnealOn(remainder, cuts, settings, share).last), settings.price};
}

void HeldSearch::Finish(const Draft& draft, double heat) {
  constexpr double kCold = 0.11;
  Meter& meter = episode_.meter();
  const Remainder remainder(subproblem_, HoldDeep(draft), draft.price, meter);
  const Subproblem& rest = remainder.subproblem();
  if (rest.graph.node_count() == 0) return Keep({remainder.ToWhole({}), draft.price});
  AnnealSettings settings = ForRemainder(draft.price, {kCold, heat});
  settings.repays = true;
  CutTree cuts(rest.graph);
  const PartAnnealer::Result result = AnnealOn(remainder, cuts, settings, /*share=*/1);
  std::vector<NodeId> nodes = Fitted(rest, result, episode_.random(), meter);
  const double price = PriceAfter(settings, result);
  // Near the end, what there is goes out before the rest of the budget is spent.
  constexpr Work kPassesForFilling = 15;
  if (IsWithin(kPassesForFilling)) Keep({remainder.ToWhole(nodes), price});
  nodes = SpendInOneBatch(rest, std::move(nodes), cuts, meter);
  Keep({remainder.ToWhole(nodes), price});
}

void HeldSearch::Keep(Draft draft) {
  Keep(subproblem_.Count(std::move(draft.nodes), episode_.meter()), draft.price);
}

void HeldSearch::Keep(Removal removal, double price) {
  if (removal.value > episode_.current().value) return;
  episode_.outcome().settings.price = price;
  episode_.outcome().offspring.cut_price = price;
  episode_.Keep(std::move(removal));
}

Work HeldSearch::WorkBefore(Work passes) const {
  return episode_.plan().work_left - episode_.meter().spent() -
         passes * CutTree::PassWork(subproblem_.graph);
}

RunLength HeldSearch::Lasting(double share) const {
  // Clustering may have used up an early episode, and is worthless without annealing.
  constexpr Work kPassesAfterwards = 6;
  const Work most = WorkBefore(kPassesAfterwards);
  const Work left =
      std::max<Work>(0, std::min(most, std::max(episode_.WorkLeft(), episode_.Share(0.5))));
  return {1 + static_cast<Work>(share * static_cast<double>(left)),
          episode_.plan().length.deadline.Part(share)};
}

}  // namespace k2ga
