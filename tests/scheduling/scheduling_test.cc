#include <gtest/gtest.h>

#include <fstream>
#include <future>
#include <set>

#include "common/machine.h"
#include "server/graph/generators.h"
#include "server/scheduling/admission.h"
#include "server/scheduling/solve_registry.h"
#include "server/search/objectives/components/component_objective.h"
#include "tests/support/reference.h"

namespace k2ga {
namespace {

// A job that keeps all its threads busy until it is destroyed.
class Hog {
 public:
  explicit Hog(WorkerPool& pool) : job_(std::make_shared<Job>(pool, pool.workers())) {
    const auto spin = [job = job_.get()](int /*lane*/) {
      while (job->Yield() == Demand::kContinue) {
      }
    };
    const auto ended = std::make_shared<std::promise<void>>();
    ended_ = ended->get_future();
    pool.Start(
        job_, [job = job_.get(), spin] { RunOnEachThread(*job, spin); },
        [ended](const std::exception_ptr& /*failure*/) { ended->set_value(); });
  }
  ~Hog() {
    job_->Abandon();
    ended_.wait();
  }

 private:
  std::shared_ptr<Job> job_;
  std::future<void> ended_;
};

TEST(WorkerPool, PreparesEachWorkerOnItsOwnThread) {
  std::mutex mutex;
  std::set<std::thread::id> prepared;
  {
    const WorkerPool pool(3, [&] {
      const std::scoped_lock lock(mutex);
      prepared.insert(std::this_thread::get_id());
    });
  }
  EXPECT_EQ(prepared.size(), 3);
  EXPECT_FALSE(prepared.contains(std::this_thread::get_id()));
}

TEST(WorkerPool, RunsShortJobsToTheEndWhileEndlessOnesHoldEveryWorker) {
  WorkerPool pool(2);
  const Hog first(pool);
  const Hog second(pool);
  for (int round = 0; round < 20; ++round) {
    std::atomic<int> sum = 0;
    pool.RunAndWait(
        [&](Executor& executor) { RunOnEachThread(executor, [&](int lane) { sum += lane + 1; }); });
    ASSERT_EQ(sum, 3);
  }
}

TEST(WorkerPool, RunsAsManyOfAJobsTasksAtOnceAsItHasThreadsAndNoMore) {
  WorkerPool pool(3);
  std::atomic<int> running = 0;
  std::atomic<int> started = 0;
  std::atomic<bool> exceeded = false;
  pool.RunAndWait([&](Executor& executor) {
    std::vector<std::unique_ptr<Task>> tasks(12);
    for (auto& task : tasks) {
      task = executor.Spawn([&] {
        if (++running > 3) exceeded = true;
        // The first three can only get past this together.
        for (++started; executor.Pause() == Demand::kContinue && started < 3;) {
        }
        --running;
      });
    }
  });
  EXPECT_EQ(started, 12);
  EXPECT_FALSE(exceeded);
}

TEST(WorkerPool, PassesATasksExceptionToTheJobAndKeepsWorking) {
  WorkerPool pool(2);
  const auto failing = [](Executor& executor) {
    RunOnEachThread(executor, [](int /*lane*/) { throw std::bad_alloc(); });
  };
  EXPECT_THROW(pool.RunAndWait(failing), std::bad_alloc);
  EXPECT_NO_THROW(pool.RunAndWait([](Executor& /*executor*/) {}));
}

TEST(WorkerPool, PassesOnAnErrorOfALibrarysOwnKind) {
  struct Foreign {};
  WorkerPool pool(1);
  EXPECT_THROW(pool.RunAndWait([](Executor& /*executor*/) { throw Foreign(); }), Foreign);
}

TEST(WorkerPool, KeepsATasksExceptionFromOthersWhileItWaitsAndUnwinds) {
  WorkerPool pool(1);
  int seen_by_other = -1;
  const auto failing = [&](Executor& executor) {
    // The task runs when its destructor waits for it.
    const auto task = executor.Spawn([&] { seen_by_other = std::uncaught_exceptions(); });
    throw std::bad_alloc();
  };
  EXPECT_THROW(pool.RunAndWait(failing), std::bad_alloc);
  EXPECT_EQ(seen_by_other, 0);
}

TEST(WorkerPool, GivesTheSameAnswersAsOneThreadHoweverItIsLoaded) {
  Random random(1);
  const Graph graph = reference::MakeGraph(400, UniformEdges(400, 700, random));
  WorkerPool pool(2);
  for (const Algorithm algorithm : {Algorithm::kAuto, Algorithm::kPaper}) {
    const auto solve = [&](Executor& executor, uint64_t seed) {
      std::vector<std::vector<NodeId>> answers;
      SearchHooks hooks;
      hooks.on_solution = [&](const Solution& solution) { answers.push_back(solution.nodes); };
      SearchOptions options{.algorithm = algorithm, .seed = seed, .limits = {30'000'000}};
      options.paper = {.population_size = 4, .improve = {.max_idle_swaps = 100}};
      EXPECT_EQ(Search(FewestPairs(graph, 40), options, hooks, executor)->end,
                SearchEnd::kWorkLimit);
      return answers;
    };
    InlineExecutor alone(2);
    const auto expected = solve(alone, 7);
    EXPECT_NE(solve(alone, 8), expected);
    pool.RunAndWait([&](Executor& executor) { EXPECT_EQ(solve(executor, 7), expected); });
    const Hog hog(pool);
    pool.RunAndWait([&](Executor& executor) { EXPECT_EQ(solve(executor, 7), expected); });
  }
}

TEST(Admission, BoundsCountAndMemoryAndFreesThemWithTheTicket) {
  Admission admission(2, 100 << 20);
  auto first = admission.Admit(60 << 20);
  const absl::Status too_large = admission.Admit(60 << 20).status();
  EXPECT_NE(too_large.message().find("--max-memory"), std::string::npos);
  const auto second = admission.Admit(1);
  EXPECT_NE(admission.Admit(1).status().message().find("--max-jobs"), std::string::npos);
  first = Admission::Ticket();
  EXPECT_TRUE(admission.Admit(60 << 20).ok());
  admission.Close();
  EXPECT_TRUE(absl::IsUnavailable(admission.Admit(1).status()));
}

TEST(Admission, LendsLessAndLessAndNeverMoreThanIsFree) {
  Admission admission(9, 800);
  std::vector<Admission::Loan> loans;
  for (const auto& [wanted, given] : {std::pair(40, 40), {500, 80}, {500, 40}, {500, 20}}) {
    EXPECT_EQ(loans.emplace_back(admission.Lend(wanted)).bytes, given);
  }
  EXPECT_FALSE(admission.Admit(621).ok());
  loans.clear();
  const auto large = admission.Admit(790);
  EXPECT_EQ(admission.Lend(500).bytes, 10);
}

struct CountingFollower : Solve::Follower {
  void OnChange() override { ++changes; }
  std::atomic<int> changes = 0;
};

TEST(Solve, KeepsTheNewestAnswerAndABoundedHistoryWhileOthersRead) {
  WorkerPool pool(1);
  Solve solve("id", "", std::make_shared<Job>(pool, 1), Clock::now());
  const auto follower = std::make_shared<CountingFollower>();
  ASSERT_TRUE(solve.Follow(follower));
  std::jthread reader([&] {
    while (!solve.state().ended) {
      EXPECT_TRUE(solve.Follow(std::make_shared<CountingFollower>()));
      EXPECT_LE(solve.history().size(), Solve::kMaxHistory);
    }
  });
  for (Value objective = 5000; objective > 0; --objective)
    solve.Publish({.value = objective, .figure = static_cast<Amount>(objective)});
  solve.End(nullptr, absl::CancelledError());
  EXPECT_EQ(follower->changes, 5001);
  EXPECT_EQ(solve.state().best->solution.value, 1);
  EXPECT_EQ(solve.history().front().figure, 5000);
  EXPECT_EQ(solve.history().back().figure, 1);
}

TEST(SolveRegistry, KeepsRunningSolvesAndTheNewestFinishedOnes) {
  WorkerPool pool(1);
  SolveRegistry registry({.count = 2});
  for (const char* id : {"running", "a", "b", "c"}) {
    const auto solve =
        std::make_shared<Solve>(id, "", std::make_shared<Job>(pool, 1), Clock::now());
    registry.Add(solve);
    if (solve->id() != "running") solve->End(nullptr, absl::CancelledError());
    registry.Prune();
  }
  std::vector<std::string> ids;
  for (const auto& solve : registry.List()) ids.push_back(solve->id());
  EXPECT_EQ(ids, std::vector<std::string>({"c", "b", "running"}));
  EXPECT_EQ(registry.Find("a"), nullptr);
}

TEST(Machine, FollowsTheContainersLimits) {
  const reference::ScratchFolder cgroup;
  const int unlimited = AvailableCpus(cgroup.path);
  std::ofstream(cgroup.path / "cpu.max") << "max 100000\n";
  EXPECT_EQ(AvailableCpus(cgroup.path), unlimited);
  std::ofstream(cgroup.path / "cpu.max") << "50000 100000\n";
  EXPECT_EQ(AvailableCpus(cgroup.path), 1);
  std::ofstream(cgroup.path / "memory.max") << "1048576\n";
  EXPECT_EQ(AvailableMemoryBytes(cgroup.path), 1 << 20);
}

}  // namespace
}  // namespace k2ga
