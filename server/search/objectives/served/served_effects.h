#pragma once

#include "server/search/objectives/served/served_objective.h"

namespace k2ga {

// Tells a choice's effect by solving the flow again from the last one, and remembers the values.
class ServedEffects final : public Effects {
 public:
  // With `trusts_others`, it takes the values that other workers have counted.
  ServedEffects(const ServedObjective& objective, bool trusts_others)
      : Effects(objective),
        objective_(objective),
        grid_(objective.grid()),
        trusts_others_(trusts_others) {}

  void Reset(std::span<const NodeId> nodes) override;
  void SetRemoved(NodeId choice, bool gone) override;
  [[nodiscard]] Value Effect(NodeId choice, Meter& meter) override;
  // A link counts for its flow, and more if the prices at its ends differ; a node for its links.
  [[nodiscard]] std::vector<double> Guesses(Work work, Trial& trial) override;

  // Both are for what is removed now.
  [[nodiscard]] Value Served(Meter& meter);
  [[nodiscard]] const Dispatch& Solved(Meter& meter);

 private:
  void Apply(NodeId choice, Dispatch& dispatch);

  const ServedObjective& objective_;
  const Grid& grid_;
  const bool trusts_others_;
  std::unique_ptr<Dispatch> dispatch_;  // Null after a Reset or an exception.
  std::vector<NodeId> gone_;            // Ascending.
  std::vector<NodeId> applied_;         // What the dispatch has been solved without. Likewise.
  Value solved_ = 0;                    // What it serves.
  KnownValues known_{40'000};
};

}  // namespace k2ga
