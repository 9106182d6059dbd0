#pragma once

#include "server/runtime/random.h"
#include "server/search/objectives/components/exact/lp/path_model.h"

namespace k2ga {

// Each of these adds rows that the model's last solution violates, and gives their number. With k
// for 1 - y:

// x(u, v) >= k(u) + k(v) - 1 on an edge, and x(s, v) >= x(s, u) + x(u, v) - k(u) along it. With
// these alone the model is exact where y is whole. At most `most` rows from each node, the nearest
// first.
int64_t AddPathRows(PathModel& model, int most, Meter& meter);

// The j kept nodes of a clique make j(j - 1)/2 pairs, which is at least a j - a(a + 1)/2 for any
// whole a. Paths alone allow half of every node and no pair.
int64_t AddCliqueRows(PathModel& model, Meter& meter);

// If j nodes of a set are connected to one node u, they make at least j - k(u) pairs.
int64_t AddStarRows(PathModel& model, Random& random, Meter& meter);

}  // namespace k2ga
