#include "server/search/problem/costs.h"

#include <gtest/gtest.h>

namespace k2ga {
namespace {

TEST(Costs, AddUpDecimalsExactly) {
  const Costs costs(std::vector{0.1, 0.2, Costs::kProtected, 0.0, 1e-3});
  EXPECT_EQ(costs.Of(std::vector{0, 1, 3}), costs.ToBudget(0.3));
  EXPECT_GT(costs.Of(std::vector{0, 1, 4}), costs.ToBudget(0.3));
  EXPECT_EQ(costs.ToAmount(costs.Of(std::vector{0, 1})), 0.3);
  EXPECT_GT(costs.Of(2), costs.ToBudget(1e300));
}

}  // namespace
}  // namespace k2ga
