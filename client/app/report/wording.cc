#include "client/app/report/wording.h"

#include <absl/strings/str_cat.h>

#include "client/app/estimates.h"
#include "client/app/lists.h"
#include "client/app/report/figures.h"
#include "client/cpp/objectives.h"
#include "client/formats/text.h"

namespace k2ga::app {
namespace {

std::optional<Measured> InitialOf(const v1::Result& result) {
  if (!result.has_after()) return std::nullopt;
  return Measured{InitialObjectiveOf(result),
                  result.comparison().before().objective().standard_error()};
}

// Whether its figure is the weight of the nodes that are still well off.
bool CountsWeight(v1::Objective objective) {
  return objective == v1::OBJECTIVE_SUPPLIED || objective == v1::OBJECTIVE_SERVED ||
         objective == v1::OBJECTIVE_INTACT;
}

std::string AsText(Measured figure) { return RoundedWithError(figure.value, figure.error); }

// So that a reader sees at once whether the arrows point the right way.
std::string ExampleOfBreaking(const Names& names) {
  const formats::ParsedGraph* const graph = names.graph();
  if (graph == nullptr) return "";
  const auto arc = std::ranges::find_if(graph->edges, [](formats::ParsedEdge edge) {
    return edge.one_way && edge.source != edge.target;
  });
  if (arc == graph->edges.end()) return "";
  return " So " + names.ShortNode(graph->reversed ? arc->source : arc->target) +
         " breaks without " + names.ShortNode(graph->reversed ? arc->target : arc->source) +
         "; if that is the wrong way round, turn the arrows.";
}

}  // namespace

Measured MeasureOf(const v1::Solution& solution) {
  return {ObjectiveOf(solution), solution.standard_error()};
}

Wording::Wording(v1::Objective objective, std::optional<Measured> initial,
                 const v1::Solution& sample, const Inquiry& inquiry)
    : objective_(std::max(objective, v1::OBJECTIVE_PAIRS)),
      initial_(initial),
      inquiry_(inquiry),
      estimated_(sample.has_standard_error()),
      unit_(inquiry.unit) {
  if (unit_.empty() && objective_ == v1::OBJECTIVE_SERVED) unit_ = "units";
  if (unit_.empty() && sample.has_weighted_objective() && !estimated_) unit_ = "in weight";
}

Wording::Wording(const v1::Result& result, const Inquiry& inquiry)
    : Wording(result.objective(), InitialOf(result), result.solution(), inquiry) {}

std::string Wording::Title() const {
  if (estimated_) return TitleOfMean(objective_);
  if (!weighted() || CountsWeight(objective_)) return app::Title(objective_);
  return objective_ == v1::OBJECTIVE_LARGEST_COMPONENT ? "heaviest component" : "weighted pairs";
}

std::string Wording::Amount(long double amount) const {
  return Rounded(amount) + ' ' + (weighted() ? unit_ : amount == 1 ? "node" : "nodes");
}

std::string Wording::Size(const v1::Solution& solution) const {
  const std::string count = names().Count(solution);
  const std::string cost = formats::Grouped(solution.cost());
  return count.starts_with(cost + ' ') ? count : count + " (cost " + cost + ")";
}

std::string Wording::Effect(Measured left, const std::string& ending) const {
  const Measured before = initial_.value_or(Measured());
  const long double loss = LossOf(objective_, before.value, left.value);
  const std::string share = ShareAsText(std::max(0.0L, loss), before.value);
  if (estimated_ || objective_ == v1::OBJECTIVE_LARGEST_COMPONENT) {
    const bool is_weight = weighted() && objective_ != v1::OBJECTIVE_PAIRS;
    return absl::StrCat("bring", ending, " the ", Title(), " from ", AsText(before), " to ",
                        AsText(left), is_weight ? ' ' + unit_ : "", " (", share, " less)");
  }
  if (objective_ == v1::OBJECTIVE_COMPONENTS)
    return absl::StrCat("split", ending, " ",
                        formats::Counted(static_cast<int64_t>(before.value), "component"), " into ",
                        AsText(left));
  if (objective_ == v1::OBJECTIVE_SUPPLIED)
    return absl::StrCat("cut", ending, " off ", Rounded(loss), " of ", Amount(before.value), " (",
                        share, ")");
  if (objective_ == v1::OBJECTIVE_SERVED && loss < 0)
    return absl::StrCat("let", ending, " ", Amount(-loss), " more be served");
  if (CountsWeight(objective_)) {
    return absl::StrCat(objective_ == v1::OBJECTIVE_SERVED ? "shed" : "break", ending, " ",
                        Rounded(loss), " of ", Amount(before.value), " (", share, ")");
  }
  std::string pairs = weighted() ? " weighted pairs" : " pairs";
  if (objective_ == v1::OBJECTIVE_PAIRS_WITHIN)
    pairs += inquiry_.distance > 0 ? absl::StrCat(" within distance ", inquiry_.distance)
                                   : " within the distance";
  return absl::StrCat(objective_ == v1::OBJECTIVE_PAIRS ? "disconnect" : "part", ending, " ",
                      Rounded(loss), " of ", AsText(before), pairs, " (", share, ")");
}

std::string Wording::Headline(const v1::Solution& solution) const {
  if (CountOf(solution) == 0 && initial_) return "Nothing is removed, and nothing is lost";
  const std::string size = Size(solution) + (solution.has_curve() ? ", in order," : "");
  const std::string ending = size.starts_with("1 ") ? "s" : "";
  if (initial_) return size + ' ' + Effect(MeasureOf(solution), ending);
  return absl::StrCat(size, " leave", ending, " ", Title(), ": ", AsText(MeasureOf(solution)));
}

std::string Wording::WhatIsLeft(const v1::Solution& solution) const {
  const bool has_unit = weighted() && objective_ != v1::OBJECTIVE_PAIRS;
  return absl::StrCat("Removing ", Size(solution), " leaves ", Title(), ": ",
                      AsText(MeasureOf(solution)), has_unit ? ' ' + unit_ : "", ".");
}

std::string Wording::Bound(const v1::Solution& solution) const {
  if (!solution.has_bound()) return "";
  constexpr const char* kUnknown = "How much more the best answer would do is not known.";
  if (solution.bound() == 0) return kUnknown;
  const long double bound = solution.bound();
  if (solution.bounds_cost())
    return "No answer costs less than " + RoundedDown(bound) + ", which is at most " +
           GapAsText(GapOf(solution)) + " less.";
  const bool more = TraitsOf(objective_).maximised;
  const std::string leaves =
      absl::StrCat("No answer leaves ",
                   more ? "more than " + RoundedUp(bound) : "less than " + RoundedDown(bound));
  if (!initial_) return leaves + ".";
  const long double most = LossOf(objective_, initial_->value, bound);
  const long double own = LossOf(objective_, initial_->value, ObjectiveOf(solution));
  // Such a bound says only that buses with their own generators keep their supply.
  constexpr int kTellsNothing = 10;
  if (objective_ == v1::OBJECTIVE_SERVED && most > kTellsNothing * own) return kUnknown;
  const bool has_unit = CountsWeight(objective_) || objective_ == v1::OBJECTIVE_LARGEST_COMPONENT;
  std::string text = leaves + (more ? ", so the gain is at most " : ", so the loss is at most ") +
                     RoundedUp(most) + (has_unit && weighted() ? ' ' + unit_ : "");
  if (own <= 0) return text + ".";
  const auto ratio = static_cast<double>(most / own);
  return text + ": " +
         (ratio < 2 ? GapAsText(ratio - 1) + " more than"
                    : formats::Grouped(std::ceil(10 * ratio) / 10) + " times") +
         " this one.";
}

std::string Wording::Baseline(double figure, bool of_edges) const {
  return absl::StrCat(
      of_edges ? "Links chosen by their ends' degrees" : "Nodes chosen by highest degree",
      " would ", Effect({figure}, ""), ".");
}

std::string Wording::Caveat() const {
  if (objective_ == v1::OBJECTIVE_OUTBREAK)
    return std::string("Each contact infects by itself") +
           (inquiry_.directed ? " along its arrow" : "") +
           ", and the removed are wholly immune. Timing is left out.";
  if (objective_ == v1::OBJECTIVE_PAIRS_WITHIN)
    return "Distance is counted in links, whatever their length or direction.";
  if (objective_ == v1::OBJECTIVE_INTACT)
    return "A node breaks if anything that leads to it is removed or broken; nothing stands in." +
           ExampleOfBreaking(names());
  if (objective_ != v1::OBJECTIVE_SUPPLIED && inquiry_.directed)
    return "Two nodes are connected if each reaches the other along the arrows, however far.";
  if (objective_ != v1::OBJECTIVE_SUPPLIED)
    return "Any path connects, however long. Capacity and direction are left out.";
  const formats::ParsedGraph* const graph = inquiry_.graph();
  return std::string(inquiry_.directed ? "Whatever a source reaches along the arrows"
                                       : "Whatever has a path to a source") +
         " counts as supplied. That leaves out " +
         (graph != nullptr && graph->utility ? graph->utility->left_out
          : inquiry_.directed                ? "capacity"
                                             : "capacity and direction") +
         ".";
}

}  // namespace k2ga::app
