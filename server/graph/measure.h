#pragma once

#include <algorithm>
#include <optional>

#include "common/unreachable.h"
#include "server/graph/graph.h"

namespace k2ga {

// A tally that adds up over components and depends on their sizes, or weights, alone. Less is
// better, and joining two components never lowers it.
class Measure {
 public:
  enum class Kind : uint8_t { kPairs, kComponents, kOverflow, kSupply };

  // Connected pairs.
  constexpr Measure() = default;
  // Minus the number of components.
  static constexpr Measure Components() { return {Kind::kComponents, 0}; }
  // The nodes by which components exceed `cap`: zero when the largest has at most that many.
  static constexpr Measure Overflow(int64_t cap) { return {Kind::kOverflow, cap}; }
  // The weight that is connected to the super-source, a node that outweighs all others together.
  static constexpr Measure Supply(Weight super_source) { return {Kind::kSupply, super_source}; }

  [[nodiscard]] constexpr Value Of(int64_t size) const {
    switch (kind_) {
      case Kind::kPairs:
        return Pairs(size);
      case Kind::kComponents:
        return size > 0 ? -1 : 0;
      case Kind::kOverflow:
      case Kind::kSupply:
        return std::max<int64_t>(0, size - cap_);
    }
    Unreachable();
  }

  [[nodiscard]] constexpr Value Of(std::span<const Weight> sizes) const {
    Value tally = 0;
    for (const Weight size : sizes) tally += Of(size);
    return tally;
  }

  // What joining two components adds.
  [[nodiscard]] constexpr Value OfJoining(int64_t first, int64_t second) const {
    return counts_pairs() ? first * second : Of(first + second) - Of(first) - Of(second);
  }

  // What a kept node takes off the tally: `Of` counts the pairs within its own weight too.
  [[nodiscard]] constexpr Value Own(Weight weight) const { return OwnOf(Pairs(weight)); }
  [[nodiscard]] constexpr Value OwnOf(Value own_pairs) const {
    return kind_ == Kind::kPairs ? own_pairs : 0;
  }

  // Whether removing nodes could lower the tally of a component of this size.
  [[nodiscard]] constexpr bool CanImprove(int64_t size) const {
    return size > (kind_ == Kind::kOverflow || kind_ == Kind::kSupply ? cap_ : 1);
  }

  [[nodiscard]] constexpr Kind kind() const { return kind_; }
  [[nodiscard]] constexpr bool counts_pairs() const { return kind_ == Kind::kPairs; }
  [[nodiscard]] constexpr bool counts_components() const { return kind_ == Kind::kComponents; }
  // Only an overflow has one.
  [[nodiscard]] constexpr std::optional<int64_t> cap() const {
    return kind_ == Kind::kOverflow ? std::optional(cap_) : std::nullopt;
  }
  // Its weight; 0 unless this is a supply.
  [[nodiscard]] constexpr Weight super_source() const {
    return kind_ == Kind::kSupply ? static_cast<Weight>(cap_) : 0;
  }

 private:
  constexpr Measure(Kind kind, int64_t cap) : kind_(kind), cap_(cap) {}

  Kind kind_ = Kind::kPairs;
  int64_t cap_ = 0;
};

}  // namespace k2ga
