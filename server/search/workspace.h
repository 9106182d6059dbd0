#pragma once

#include <optional>

#include "server/search/annealer.h"
#include "server/search/improve.h"

namespace k2ga {

// One worker's scratch space, built as it is needed. Each search resets what it uses, so a trial's
// result does not depend on which workspace it was given.
class Workspace {
 public:
  explicit Workspace(const Problem& problem)
      : problem_(problem), cuts_(problem.graph, problem.measure) {}

  [[nodiscard]] CutTree& cuts() { return cuts_; }
  [[nodiscard]] Residual& residual() {
    return residual_ ? *residual_ : residual_.emplace(problem_.graph);
  }
  [[nodiscard]] SwapSearch& swaps() {
    return swaps_ ? *swaps_ : swaps_.emplace(problem_.graph, residual(), cuts_);
  }
  [[nodiscard]] Annealer& annealer() {
    if (!annealer_) annealer_ = Annealer::Create(problem_, cuts_);
    return *annealer_;
  }

 private:
  const Problem& problem_;
  CutTree cuts_;
  std::optional<Residual> residual_;
  std::optional<SwapSearch> swaps_;
  std::unique_ptr<Annealer> annealer_;
};

}  // namespace k2ga
