#include "server/search/driver/trials/trial_runner.h"

#include <gtest/gtest.h>

namespace k2ga {
namespace {

TEST(TrialRunner, StopsAMeteredTrialOnceTheIncumbentIsSettled) {
  constexpr Work kLong = 100'000'000;
  for (const bool metered : {true, false}) {
    InlineExecutor executor;
    Schedule schedule(executor, {});
    Incumbent incumbent(/*enough=*/0, {});
    TrialRunner runner(schedule, incumbent, /*seed=*/1, kUnlimitedWork);
    Work done = 0;
    const auto run = [&](Trial& trial, Workspace& /*workspace*/) {
      incumbent.Settle();
      for (; done < kLong; done += 1000) trial.meter().Spend(1000);
    };
    runner.RunAll({{run, nullptr, metered}});
    EXPECT_EQ(done < kLong / 100, metered);
  }
}

}  // namespace
}  // namespace k2ga
