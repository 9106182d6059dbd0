#pragma once

#include "client/app/report/names.h"
#include "client/app/solve_settings.h"
#include "client/formats/writers/aftermath.h"

namespace k2ga::app {

// What was asked and of which graph: all that a report needs beside the answer. For a solve that
// was started elsewhere, most of it is empty.
struct Inquiry {
  Names names;                 // It holds the graph.
  formats::Damage background;  // The sources, the weights, and what is gone already.
  std::string title;           // Such as the file's name.
  std::string question;        // A sentence.
  std::string unit;            // Of the weights, if there are any: "gpm", or "in load_mw".
  uint32_t distance = 0;
  bool directed = false;
  std::vector<std::string> assumptions;  // Sentences: what was read, dropped and taken for granted.
  std::string command;                   // That repeats the solve.

  [[nodiscard]] const formats::ParsedGraph* graph() const { return names.graph(); }
};

// A request without a goal is that of a sweep.
[[nodiscard]] Inquiry MakeInquiry(const v1::SolveRequest& request,
                                  std::shared_ptr<const formats::ParsedGraph> graph,
                                  const SolveSettings& settings);

// As Inquiry::unit, if there are weights.
[[nodiscard]] std::string UnitOf(const formats::ParsedGraph& graph, const SolveSettings& settings);

// Adds an assumption for each list that narrows the question. MakeInquiry has done so.
void NoteLists(const v1::SolveRequest& request, Inquiry& inquiry);

// The inquiry's background with the answer, which needs the graph.
[[nodiscard]] formats::Damage DamageOf(const v1::Result& result, const Inquiry& inquiry);

// As a shell would take them. Each may be any text.
[[nodiscard]] std::string AsCommand(std::span<const std::string> words);

}  // namespace k2ga::app
