#include "client/app/report/shedding.h"

#include "client/app/lists.h"
#include "client/app/report/answer_tables.h"
#include "client/app/report/figures.h"
#include "client/cpp/objectives.h"

namespace k2ga::app {

std::vector<std::string> SheddingSentences(const v1::Shedding& shedding, const Wording& wording) {
  const std::string demand = wording.Amount(shedding.demand());
  return {
      shedding.shed_before() == 0
          ? "Before the removal, all of the demand of " + demand + " is met" +
                (shedding.shed() > 0 ? "; after it, " + Rounded(shedding.shed()) + " is not." : ".")
          : "Before the removal, " + Rounded(shedding.shed_before()) + " of the demand of " +
                demand + " is shed already; with this removal, " + Rounded(shedding.shed()) +
                " in all.",
      shedding.model() == v1::FLOW_MODEL_DC
          ? "This is the least that must be shed under DC power flow, with generators set anew at "
            "will. Voltage, stability and cascades are not modelled."
          : "Flow takes any way that has room, so a real network may shed more. Voltage, pressure "
            "and cascades are not modelled."};
}

std::vector<Table> SheddingTables(const v1::Shedding& shedding, const Wording& wording,
                                  size_t rows) {
  Table nodes{.kind = "shed",
              .title = "Who goes without",
              .sides = "rrrl",
              .header = {"shed", "demand", "share", "node"}};
  const std::vector<std::string> names = wording.names().Of(shedding.nodes());
  for (int i = 0; i < std::ssize(names) && nodes.rows.size() < rows; ++i) {
    const double shed = shedding.amounts().at(i);
    const double demand = shedding.demands().at(i);
    nodes.rows.push_back({Rounded(shed), Rounded(demand), ShareAsText(shed, demand), names[i]});
  }
  nodes.NoteOmitted(std::ssize(names) - std::ssize(nodes.rows));
  if (!std::ranges::equal(shedding.amounts(), shedding.demands()) ||
      shedding.limiting().sources().ByteSizeLong() > 0)
    nodes.notes.emplace_back("The total is fixed, but it may be shared out in other ways too.");
  const std::string noun = wording.names().Noun(/*of_edges=*/true);
  Table links{.kind = "limits",
              .title = "At their limit, and holding back supply",
              .sides = "rl",
              .header = {"capacity", noun}};
  const std::vector<std::string> full = wording.names().Of(shedding.limiting());
  for (int i = 0; i < std::ssize(full) && links.rows.size() < rows; ++i)
    links.rows.push_back({Rounded(shedding.capacities().at(i)), full[i]});
  links.NoteOmitted(std::ssize(full) - std::ssize(links.rows));
  if (names.empty()) return {};
  if (!full.empty()) return {std::move(nodes), std::move(links)};
  nodes.notes.push_back("No " + noun +
                        " is at its limit: these nodes can reach too little supply.");
  return {std::move(nodes)};
}

Table WorstCaseTable(const v1::Result& result, const Wording& wording) {
  constexpr size_t kNamed = 12;
  const Names& names = wording.names();
  Table table{.kind = "alternatives",
              .title = "The worst cases that were found",
              .sides = "rrl",
              .header = {"", "shed", names.Noun(result.solution().has_edges()) + "s"}};
  const auto add = [&](const v1::Solution& each) {
    table.rows.push_back({std::to_string(table.rows.size() + 1),
                          Rounded(InitialObjectiveOf(result) - ObjectiveOf(each)),
                          Some(names.OfChoices(each), kNamed)});
  };
  add(result.solution());
  std::ranges::for_each(result.alternatives(), add);
  std::ranges::for_each(result.next_worst(), add);
  return table;
}

}  // namespace k2ga::app
