#pragma once

#include <absl/status/statusor.h>

#include "client/formats/parsed_graph.h"
#include "k2ga/v1/solve.pb.h"

// A solve's messages as text for programs. `graph` gives the names; where it is null they
// come from the message, or are the indices.
namespace k2ga::app {

[[nodiscard]] double ToSeconds(const google::protobuf::Duration& duration);

// "time limit", "proven optimum", "largest-component" and so on.
[[nodiscard]] std::string NameOf(v1::StopReason reason);
[[nodiscard]] std::string NameOf(v1::Objective objective);

// For people: "connected pairs", "largest component" or "components".
[[nodiscard]] std::string Title(v1::Objective objective);

[[nodiscard]] std::vector<std::string> NamesOf(const v1::NodeList& nodes,
                                               const formats::ParsedGraph* graph);

// One line of `k2ga solve --json`, without its line end, for a solution or a result.
[[nodiscard]] std::string ToJsonLine(const v1::SolveResponse& message,
                                     const formats::ParsedGraph* graph);

// The result in the format that the file's extension names: .csv, .graphml, .json, or else a node
// list. GraphML needs the graph, and the nodes that were `gone` already.
[[nodiscard]] absl::StatusOr<std::string> Export(const v1::SolveResponse& message,
                                                 const formats::ParsedGraph* graph,
                                                 const std::vector<uint32_t>& gone,
                                                 const std::string& file_name);

}  // namespace k2ga::app
