#pragma once

#include "client/formats/parsed_graph.h"
#include "k2ga/v1/solve.pb.h"

// The lists and figures in a solve's messages, as plain values.
namespace k2ga::app {

// Where `graph` is null, the names come from the message, or are the indices.
[[nodiscard]] std::vector<std::string> NamesOf(const v1::NodeList& nodes,
                                               const formats::ParsedGraph* graph);
[[nodiscard]] std::vector<uint32_t> IndicesOf(const v1::NodeList& nodes,
                                              const formats::ParsedGraph& graph);
[[nodiscard]] std::vector<formats::ParsedEdge> EdgesOf(const v1::EdgeList& edges,
                                                       const formats::ParsedGraph& graph);

// The number of its nodes or edges.
[[nodiscard]] int64_t CountOf(const v1::Solution& solution);
// With weights, the weighted ones.
[[nodiscard]] std::vector<long double> ImpactsOf(const v1::Result& result);
[[nodiscard]] long double InitialObjectiveOf(const v1::Result& result);
// How much worse for the network `figure` is than `initial`.
[[nodiscard]] long double LossOf(v1::Objective objective, long double initial, long double figure);

[[nodiscard]] double ToSeconds(const google::protobuf::Duration& duration);

// "time limit", "proven optimum", "largest-component" and so on.
[[nodiscard]] std::string NameOf(v1::StopReason reason);
[[nodiscard]] std::string NameOf(v1::Objective objective);
[[nodiscard]] std::string NameOf(v1::Algorithm algorithm);

// For people: "connected pairs", "largest component" and so on.
[[nodiscard]] std::string Title(v1::Objective objective);

}  // namespace k2ga::app
