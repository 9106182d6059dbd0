#pragma once

#include "server/model/model.h"
#include "server/scheduling/solve.h"

namespace k2ga {

// Where the node scores that seed a search come from.
enum class Prior : uint8_t { kModel, kDegree, kNone };

// A valid request, translated.
struct SolveSpec {
  std::shared_ptr<Instance> instance;
  SearchOptions search;
  Prior prior = Prior::kModel;
  Seconds time_limit{};
  std::optional<Seconds> no_improvement_time;
  // SearchOptions::good_enough in the caller's numbers.
  std::optional<Amount> good_enough;
  double gap = 0;  // As a share.
  int alternatives = 0;
  std::vector<std::string> notes;
};

struct SolveContext {
  std::shared_ptr<const Model> model;
  Clock::time_point call_deadline = Clock::time_point::max();
  // The memory that admission has lent for proofs, and whether that is less than they asked for.
  int64_t proof_bytes = 0;
  bool short_of_memory = false;
  std::function<void(Seconds)> on_first_answer;
  std::function<void(Seconds)> on_inference;
};

// One solve from start to end: first answers, inference, search and report. It runs as the first
// task of the solve's job and publishes to `solve`. Throws Interrupted if the solve is cancelled.
[[nodiscard]] absl::StatusOr<Report> RunSolve(SolveSpec spec, const SolveContext& context,
                                              Solve& solve);

}  // namespace k2ga
