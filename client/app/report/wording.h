#pragma once

#include <optional>

#include "client/app/report/inquiry.h"

namespace k2ga::app {

// A figure with its standard error, which is 0 for an exact one.
struct Measured {
  long double value = 0;
  double error = 0;
};

[[nodiscard]] Measured MeasureOf(const v1::Solution& solution);

// The sentences about one solve, in the terms of its objective and its graph.
class Wording {
 public:
  // `initial` is the objective with nothing removed, if that is known. `sample` is any solution.
  Wording(v1::Objective objective, std::optional<Measured> initial, const v1::Solution& sample,
          const Inquiry& inquiry);
  Wording(const v1::Result& result, const Inquiry& inquiry);

  [[nodiscard]] const Names& names() const { return inquiry_.names; }
  [[nodiscard]] const std::optional<Measured>& initial() const { return initial_; }
  // "connected pairs", "heaviest component", "mean outbreak" and so on.
  [[nodiscard]] std::string Title() const;
  // A weight with its unit, or a number of nodes.
  [[nodiscard]] std::string Amount(long double amount) const;
  [[nodiscard]] bool weighted() const { return !unit_.empty(); }

  // "3 pipes", with their cost if that is another number.
  [[nodiscard]] std::string Size(const v1::Solution& solution) const;
  // "3 pipes cut off 6,500 of 10,948 gpm (59%)", without a full stop.
  [[nodiscard]] std::string Headline(const v1::Solution& solution) const;
  // "Removing 3 pipes leaves supplied: 4,447 gpm."
  [[nodiscard]] std::string WhatIsLeft(const v1::Solution& solution) const;
  // How much more any answer could do; empty if the solution has no bound.
  [[nodiscard]] std::string Bound(const v1::Solution& solution) const;
  [[nodiscard]] std::string Baseline(double figure, bool of_edges) const;
  // What the objective leaves out.
  [[nodiscard]] std::string Caveat() const;

 private:
  // "cut off 6,500 of 10,948 gpm (59%)". `ending` follows the verb.
  [[nodiscard]] std::string Effect(Measured left, const std::string& ending) const;

  v1::Objective objective_;
  std::optional<Measured> initial_;
  const Inquiry& inquiry_;
  bool estimated_;
  std::string unit_;  // Empty without weights.
};

}  // namespace k2ga::app
