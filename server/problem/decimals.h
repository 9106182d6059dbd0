#pragma once

#include <boost/multiprecision/cpp_int.hpp>
#include <vector>

#include "server/problem/weights.h"

// The inside of NodeWeights, for the code that counts with them. It is slow to compile, so no other
// header includes it.
namespace k2ga {

using BigNumber = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                                boost::multiprecision::et_off>;

struct Decimals {
  std::vector<double> amounts;
  // These two are multiples of 10^exponent. The weights are kept only if the units are rounded.
  std::vector<BigNumber> weights;
  BigNumber unit;
  int exponent = 0;
  std::vector<Weight> units;
  bool exact = true;
  bool coarse = false;

  // Of a sum of products of `degree` of `weights`.
  [[nodiscard]] Amount ToAmount(const BigNumber& number, int degree) const;
};

}  // namespace k2ga
