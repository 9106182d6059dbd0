#pragma once

#include "server/search/elite.h"
#include "server/search/trial.h"
#include "server/search/tuner.h"
#include "server/search/workspace.h"

namespace k2ga {

// The ways in which the default algorithm makes an offspring. The work that one leaves goes
// to reheats, except after the first.
enum class Operator : uint8_t {
  kFresh,        // Anneal from scratch.
  kReheat,       // Reheat a parent again and again, keeping each region that came out better.
  kRegionCross,  // The region crossover of two parents.
  kPaperCross,   // The paper's crossover.
  kSwap,         // The paper's swap search on a parent.
  kKernel,       // Anneal only the nodes on which several members disagree.
  kFringe,       // Anneal what a parent cuts off from its giant component.
};
inline constexpr int kOperators = 7;

// One trial of the default algorithm: an operator, applied for a given amount of work.
struct Episode {
  Operator op = Operator::kFresh;
  // None for kFresh; two, or for kKernel more. The first is the one to improve.
  std::vector<Member> parents;
  // The best member, with which every offspring is crossed in the end.
  Member leader;
  // Each node's probability of being critical, or nothing.
  std::span<const float> scores;
  Tuner tuner;
  double yield = 1;  // As in Tuner.
  AnnealLength length;
  // For kFresh and kFringe: the length of one run.
  Work run_work = 0;
};

struct EpisodeOutcome {
  Solution offspring;
  AnnealSettings settings;
  // The leader improved by some of the offspring's regions, if it was.
  Solution new_leader;
  // For the tuner.
  std::vector<FreshRun> fresh_runs;
  std::vector<std::pair<Recipe, double>> reheats;
  std::vector<FringeRecord> fringe_runs;
};

// `outcome` is filled in as the episode goes, so it holds the best so far if that is interrupted.
void RunEpisode(const Problem& problem, const Episode& episode, Trial& trial, Workspace& workspace,
                EpisodeOutcome& outcome);

}  // namespace k2ga
