#pragma once

#include "k2ga/v1/service.pb.h"
#include "server/scheduling/solve.h"

// See SolveResponse.api_revision.
inline constexpr uint32_t kApiRevision = 6;

// From the server's own types to messages.
namespace k2ga {

[[nodiscard]] google::protobuf::Duration ToProto(Seconds time);
[[nodiscard]] v1::Connectivity ToProto(const Connectivity& connectivity);
[[nodiscard]] v1::Comparison ToProto(const Instance& instance, const Comparison& comparison);
[[nodiscard]] v1::Curve ToProto(const Instance& instance, const Curve& curve);
[[nodiscard]] v1::Shedding ToProto(const Instance& instance, const Shedding& shedding);
[[nodiscard]] v1::GraphSummary SizeToProto(const Network& network);
[[nodiscard]] v1::NodeList ToProto(const Network& network, std::span<const NodeId> nodes);
[[nodiscard]] double BoundToProto(Amount bound);
[[nodiscard]] v1::Solution ToProto(const Instance& instance, const Solution& solution);
[[nodiscard]] v1::Result ToProto(const Instance& instance, const Report& report);
[[nodiscard]] v1::StopReason ToProto(StopReason reason);
[[nodiscard]] v1::SolveSummary ToProto(const Solve& solve);

// Adds what a watcher gets with its first solution. The fields about the graph, if it gets those,
// are returned in their encoding: admission does not count watchers, so they share one copy.
[[nodiscard]] std::shared_ptr<const std::string> Introduce(Solve& solve, const Instance& instance,
                                                           uint64_t max_graph_size,
                                                           v1::WatchSolveResponse& response);

}  // namespace k2ga
