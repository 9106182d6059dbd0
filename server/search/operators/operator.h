#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "server/search/operators/episode.h"

namespace k2ga {

// Which members of the population an operator is given.
enum class Parents : uint8_t {
  kNone,
  kTwo,          // The first is likelier to be a good one.
  kBetterFirst,  // Two, in the order of their values.
  kSeveral,      // Two, and a random share of the others.
};

// Local operators move single nodes, and multilevel ones whole borders.
enum class Family : uint8_t { kLocal, kMultilevel };

// What an operator can go by to say whether it suits.
struct Situation {
  const Subproblem& subproblem;
  const Removal& leader;
  int64_t linked_nodes;  // Those that have an edge.
  bool folded = true;    // Whether there is a FoldedGraph, without which no multilevel one can run.
};

// One way in which the default algorithm makes an offspring. It has no state: one object serves
// all solves and workers at once. docs/architecture.md says how to add one.
class Operator {
 public:
  struct Traits {
    std::string_view name;
    // How often to choose it before anything is known, relative to the others: what it has been
    // worth over all kinds of graph.
    double prior = 1;
    Family family = Family::kLocal;
    Parents parents = Parents::kTwo;
    // Whether the offspring takes its first parent's place.
    bool succeeds_parent = true;
    // Whether it makes several runs of EpisodePlan::run_work.
    bool makes_runs = false;
  };

  explicit Operator(Traits traits) : traits_(traits) {}
  virtual ~Operator() = default;

  [[nodiscard]] const Traits& traits() const { return traits_; }
  [[nodiscard]] virtual bool Suits(const Situation& /*situation*/) const { return true; }

  // Hands what it makes to Episode::Keep. If it is local and has parents, the work that it leaves
  // goes to reheats.
  virtual void Run(Episode& episode) const = 0;

 private:
  const Traits traits_;
};

[[nodiscard]] const std::vector<std::unique_ptr<const Operator>>& AllOperators();

// There must be one of that name.
[[nodiscard]] const Operator& OperatorNamed(std::string_view name);

}  // namespace k2ga
