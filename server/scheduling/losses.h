#pragma once

#include "server/problem/cuts.h"
#include "server/scheduling/instance.h"

// The cuts of an answer where they do not follow from the components of an undirected graph.
namespace k2ga {

// For a directed network. A node is cut off if it has lost its supply, if it is broken, or if it is
// not in the heaviest piece that is left of its strong component. `left` is from ComponentsWithout.
[[nodiscard]] std::vector<CutGroup> DirectedCuts(const Instance& instance,
                                                 std::span<const NodeId> removed,
                                                 const Components& left, Meter& meter);

// The whole answer, which has `size` nodes or links, as the one cut that sheds this much.
[[nodiscard]] CutGroup CutOfShedding(const Instance& instance, size_t size,
                                     const Shedding& shedding);

}  // namespace k2ga
