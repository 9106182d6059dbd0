#include "server/rpc/chance_request.h"

#include <absl/strings/str_format.h>

#include <algorithm>

#include "server/rpc/require.h"
#include "server/search/objectives/outbreak/recount.h"

namespace k2ga {
namespace {

constexpr int kMaxProbabilities = 64;

bool IsChance(double number) { return number >= 0 && number <= 1; }

// `common` names the field for one chance, and `has_common` says whether that is set.
template <typename Request>
absl::Status CheckObjectiveTakes(const Request& request, const char* common, bool has_common) {
  const v1::Objective objective = request.objective();
  const int own = request.edge_probabilities_size();
  if (!has_common && own == 0) {
    return Require(objective != v1::OBJECTIVE_OUTBREAK, common, "unset",
                   "set for an outbreak: the chance that an edge passes the infection");
  }
  K2GA_RETURN_IF_ERROR(
      Require(!has_common || own == 0, common, "set", "unset where there are edge_probabilities"));
  const v1::Graph& graph = request.graph();
  const int edges = graph.indexed().sources_size() + graph.named().sources_size();
  K2GA_RETURN_IF_ERROR(Require(has_common || own == edges, "the length of edge_probabilities", own,
                               absl::StrCat(edges, ": one for each edge that is listed").c_str()));
  // An order that names no objective is for the largest component.
  const bool pairs = objective == v1::OBJECTIVE_PAIRS ||
                     (objective == v1::OBJECTIVE_UNSPECIFIED && !request.has_order());
  const bool takes =
      pairs || objective == v1::OBJECTIVE_SUPPLIED || objective == v1::OBJECTIVE_OUTBREAK;
  return Require(takes && request.distance() == 0, has_common ? common : "edge_probabilities",
                 "set", "unset unless the objective is an outbreak, the pairs or the supply");
}

}  // namespace

bool HasChances(const v1::SolveRequest& request) {
  return request.has_probability() || !request.edge_probabilities().empty();
}

bool HasChances(const v1::EvaluateRequest& request) {
  return !request.probabilities().empty() || !request.edge_probabilities().empty();
}

absl::Status CheckChances(const v1::SolveRequest& request) {
  K2GA_RETURN_IF_ERROR(CheckObjectiveTakes(request, "probability", request.has_probability()));
  if (!HasChances(request)) {
    return RequireUnset({{"keep_parallel", request.keep_parallel() && !request.graph().directed()}},
                        "unset without a probability; remove_edges has its own");
  }
  return Require(IsChance(request.probability()), "probability", request.probability(),
                 "from 0 to 1");
}

absl::Status CheckChances(const v1::EvaluateRequest& request) {
  const int count = request.probabilities_size();
  K2GA_RETURN_IF_ERROR(CheckObjectiveTakes(request, "probabilities", count > 0));
  K2GA_RETURN_IF_ERROR(Require(count <= (request.has_order() ? 1 : kMaxProbabilities),
                               "the length of probabilities", count,
                               "at most 64, or 1 for an order"));
  for (const double chance : request.probabilities())
    K2GA_RETURN_IF_ERROR(Require(IsChance(chance), "one of probabilities", chance, "from 0 to 1"));
  const uint64_t samples = request.samples();
  return Require(samples == 0 || (HasChances(request) && samples >= kFewestSamples), "samples",
                 samples, "at least 4, and unset without a probability");
}

absl::StatusOr<Chances> ReadChances(const GivenChances& given, const GraphRequest& graph,
                                    const Network& network, std::shared_ptr<const Links> links,
                                    Meter& meter) {
  Chances chances{std::move(links), given.common};
  chances.arrows = network.wiring;
  const bool merged = given.keep_parallel && !network.wiring && network.graph.repeats_dropped() > 0;
  if (given.own.empty() && !merged) return chances;
  constexpr double kUnlisted = -1;
  chances.own.assign(chances.links->edges().size(), kUnlisted);
  const std::vector<int32_t> listed = graph.LinksAsListed(*chances.links, meter);
  for (int i = 0; i < std::ssize(listed); ++i) {
    meter.Spend(2);
    const double chance = given.own.empty() ? given.common : given.own[i];
    if (!IsChance(chance))
      return Require(false, absl::StrCat("edge_probabilities[", i, "]"), chance, "from 0 to 1");
    if (listed[i] == GraphRequest::kGone) continue;
    double& joint = chances.own[listed[i]];
    if (joint == kUnlisted) {
      joint = chance;
    } else if (given.keep_parallel) {
      joint = chance == 1 ? 1 : joint + chance * (1 - joint);
    } else if (joint != chance) {
      const auto [source, target] = chances.links->edges()[listed[i]];
      return absl::InvalidArgumentError(absl::StrFormat(
          "the edge %s is listed with the probabilities %g and %g; if those are independent "
          "contacts, keep them as parallel edges (--keep-parallel)",
          graph.Describe(Edge{network.GivenIndex(source), network.GivenIndex(target)}), joint,
          chance));
    }
  }
  return chances;
}

absl::Status CheckFirstCasesStay(const v1::NodeList& sources, const v1::NodeList& list,
                                 const char* field, const GraphRequest& graph, Meter& meter) {
  K2GA_ASSIGN_OR_RETURN(const std::vector<NodeId> first,
                        graph.ResolveSet(sources, "sources", meter));
  K2GA_ASSIGN_OR_RETURN(const std::vector<NodeId> nodes, graph.Resolve(list, field, meter));
  for (const NodeId node : nodes) {
    if (!std::ranges::binary_search(first, node)) continue;
    return absl::InvalidArgumentError(absl::StrFormat(
        "node %s is among the sources and in %s, but a first case cannot be removed; leave it out "
        "of one of them",
        graph.Describe(node), field));
  }
  return absl::OkStatus();
}

}  // namespace k2ga
