#include "server/scheduling/solve_registry.h"

#include <algorithm>

namespace k2ga {
namespace {

// Half the promised second, which leaves room for a loaded machine.
constexpr Seconds kTick(0.5);

int64_t RetainedBytes(const Solve::State& state) {
  // A cost and the places in two answers and the impacts.
  constexpr int64_t kPerNode = 24;
  // The curves of two answers and three baselines.
  constexpr int64_t kPerNodeOfOrder = 256;
  if (!state.instance) return 0;
  return state.instance->network.Bytes() +
         (state.instance->problem.order() != nullptr ? kPerNodeOfOrder : kPerNode) *
             state.instance->network.searched().node_count();
}

}  // namespace

SolveRegistry::SolveRegistry(Retention retention)
    : retention_(retention), ticker_(kTick, [this] {
        for (const std::shared_ptr<Solve>& solve : List()) solve->Tick();
        Prune();
      }) {}

void SolveRegistry::Add(std::shared_ptr<Solve> solve) {
  const std::scoped_lock lock(mutex_);
  if (stop_all_) solve->Stop(*stop_all_);
  entries_.push_back({.solve = std::move(solve)});
}

void SolveRegistry::StopAll(StopReason reason) {
  const std::scoped_lock lock(mutex_);
  stop_all_ = reason;
  for (const Entry& entry : entries_) entry.solve->Stop(reason);
}

void SolveRegistry::Prune() {
  const std::scoped_lock lock(mutex_);
  const Clock::time_point now = Clock::now();
  std::vector<Entry*> finished;
  for (Entry& entry : entries_) {
    if (!entry.end) {
      const Solve::State state = entry.solve->state();
      if (!state.ended) continue;
      entry.end = now;
      entry.bytes = RetainedBytes(state);
    }
    finished.push_back(&entry);
  }
  std::ranges::sort(finished, std::greater(), [](const Entry* entry) { return entry->end; });
  int count = 0;
  int64_t bytes = 0;
  for (Entry* entry : finished) {
    if (count < retention_.count && bytes + entry->bytes <= retention_.bytes &&
        now - entry->end.value_or(now) < retention_.time) {
      ++count;
      bytes += entry->bytes;
    } else {
      entry->solve = nullptr;
    }
  }
  std::erase_if(entries_, [](const Entry& entry) { return !entry.solve; });
}

std::shared_ptr<Solve> SolveRegistry::Find(const std::string& id) const {
  const std::scoped_lock lock(mutex_);
  for (const Entry& entry : entries_) {
    if (entry.solve->id() == id) return entry.solve;
  }
  return nullptr;
}

std::vector<std::shared_ptr<Solve>> SolveRegistry::List() const {
  const std::scoped_lock lock(mutex_);
  std::vector<std::shared_ptr<Solve>> solves;
  for (auto entry = entries_.rbegin(); entry != entries_.rend(); ++entry) {
    solves.push_back(entry->solve);
  }
  return solves;
}

}  // namespace k2ga
