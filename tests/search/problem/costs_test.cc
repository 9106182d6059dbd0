#include "server/problem/costs.h"

#include <gtest/gtest.h>

namespace k2ga {
namespace {

TEST(Costs, AddUpDecimalsExactly) {
  const Costs costs(std::vector{0.1, 0.2, Costs::kProtected, 0.0, 1e-3});
  EXPECT_EQ(costs.Of(std::vector{0, 1, 3}), costs.ToBudget(0.3));
  EXPECT_GT(costs.Of(std::vector{0, 1, 4}), costs.ToBudget(0.3));
  EXPECT_EQ(costs.AmountOf(std::vector{0, 1}), 0.3);
  EXPECT_GT(costs.Of(2), costs.ToBudget(1e300));
}

TEST(Costs, LetFractionsFillABudget) {
  for (const NodeId nodes : {100, 100'000}) {
    for (int parts = 2; parts<40; parts += nodes> 100 ? 9 : 1) {
      std::vector<double> amounts(nodes, 2.0 / parts);
      amounts.back() = 1;
      const Costs costs(amounts, 2);
      EXPECT_EQ(costs.ToBudget(2) / costs.Of(0), parts);
      EXPECT_TRUE(costs.CanProve(0));
    }
  }
}

TEST(Costs, KeepATinyAmountFromBeingFreeAndThenProveNothing) {
  const Costs costs(std::vector{1.0, 1e-30}, 1);
  EXPECT_GT(costs.Of(std::vector{0, 1}), costs.ToBudget(1));
  EXPECT_FALSE(costs.CanProve(0));
  EXPECT_EQ(costs.AmountOf(std::vector{1}), 1e-30);
}

TEST(Costs, ProveNothingAboutRemovalsThatHoldALoweredAmount) {
  const Costs costs(std::vector{1.0, 2.5, 1e20, 1e300});
  EXPECT_EQ(5 * costs.Of(0), 2 * costs.Of(1));
  EXPECT_TRUE(costs.CanProve(costs.Of(std::vector{0, 1})));
  EXPECT_FALSE(costs.CanProve(costs.Of(2)));
  EXPECT_GT(costs.Of(3), costs.Of(std::vector{0, 1, 2}));
  EXPECT_EQ(costs.AmountOf(std::vector{2}), 1e20);
}

}  // namespace
}  // namespace k2ga
