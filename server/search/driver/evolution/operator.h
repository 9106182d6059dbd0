#pragma once

#include <any>

#include "server/search/driver/trials/trial_runner.h"

namespace k2ga {

// A member of the population.
struct Individual {
  Removal removal;
  // Whether it stems from one of the starts, and so says nothing about what operators can find.
  bool given = false;
  // What a multilevel operator charged for a node, if one has had a hand in it.
  std::optional<double> cut_price;
  // What the operator that made it tells the operators that go on from it.
  std::any notes;
};

// Members never change, so a worker can read one that has since been replaced.
using Member = std::shared_ptr<const Individual>;

// What the planner asks of an operator in one episode.
struct Brief {
  std::vector<Member> parents;  // The first is the one to improve.
  Member leader;                // The best member.
  RunLength length;
};

// What the episode has made.
struct Brood {
  Individual offspring;
  // The offspring's value before it was crossed with the leader.
  Value own_value = Removal::kNone;
  // The leader, if that crossover improved it.
  Removal new_leader;
};

// Which members of the population an operator is given.
enum class Parents : uint8_t {
  kNone,
  kTwo,          // The first is likelier to be a good one.
  kBetterFirst,  // Two, in the order of their values.
  kSeveral,      // Two, and a random share of the others.
};

// Local operators move single nodes, and multilevel ones whole borders. Holding ones leave the
// surest nodes removed, and search the sparser graph that is left.
enum class Family : uint8_t { kLocal, kMultilevel, kHolding };

struct OperatorTraits {
  std::string_view name;
  // How often to choose it before anything is known, relative to the others: what it has been
  // worth over all kinds of graph.
  double prior = 1;
  Family family = Family::kLocal;
  Parents parents = Parents::kTwo;
  // Whether the offspring takes its first parent's place, if it is no worse.
  bool succeeds_parent = true;
};

// Whether an operator can run now, and which turns it asks for ahead of the planner's choice.
struct Bid {
  static constexpr int kAll = std::numeric_limits<int>::max();

  bool suits = true;
  // To be the first (1) or second (2) after the opening run from scratch, because it gains much
  // even from a poor parent.
  int first = 0;
  // So many of the early episodes, in which the operators that start from scratch are compared.
  int early = 0;
  // So many at the end, when only quick work on the leader can still pay.
  int last = 0;
};

// One way to make an offspring. The planner calls its functions one at a time.
struct Operator {
  OperatorTraits traits;
  // The trial for an episode. It fills in the brood, at the latest when it is absorbed. Both
  // outlive it; the random numbers are the planner's, and are for this call only.
  std::function<TrialPlan(const Brief&, Brood&, Random&)> plan;
  std::function<Bid(const Removal& leader)> bid = [](const Removal& /*leader*/) { return Bid(); };
};

// What an objective brings to the genetic algorithm.
struct Repertoire {
  // At least one is local, has parents and always suits.
  std::vector<Operator> operators;
  Work pass = 0;        // The work of walking the graph once.
  Work first_work = 0;  // That of an early episode.
  // Whether local operators can do little here, as where it is links that they have to move.
  bool local_is_weak = false;
  // The family to go by until there is evidence.
  std::function<Family(const Removal& leader)> likelier = [](const Removal& /*leader*/) {
    return Family::kLocal;
  };
  // If set, it is asked before an episode for a trial that would have held up the opening. Such
  // trials run one at a time beside the episodes, and what they find joins the population.
  std::function<std::optional<TrialPlan>(const Removal& leader)> errand;
};

}  // namespace k2ga
