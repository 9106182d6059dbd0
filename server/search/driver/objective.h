#pragma once

#include <absl/status/status.h>

#include <span>
#include <string_view>

#include "server/search/driver/problem.h"
#include "server/search/driver/trials/trial.h"
#include "server/search/schedule/deadline.h"
#include "server/search/schedule/shape.h"

namespace k2ga {

class Driver;
class Solver;

// A count whose method has failed, or whose result did not pass its check. It ends a trial as any
// interruption does, so no figure comes of it.
class CountFailed final : public Interrupted {
 public:
  [[nodiscard]] const char* what() const noexcept override {
    return "the linear program for this removal could not be solved precisely, so there is no "
           "figure; reactances or capacities that span very many digits can cause that";
  }
};

// What is counted on one graph once some of its nodes are gone, and the methods that suit that.
// The goals and the driver use an objective only through this class. To add an objective, derive
// from GeneralObjective, which needs only `Count`.
//
// The search works on *values*: whole numbers of which less is better. The caller is told
// *figures*, which are in the units of its own weights. Once prepared, an objective is immutable
// and safe to share between threads. Its functions may throw Interrupted.
class Objective {
 public:
  struct Traits {
    // The start of a sentence that gives its figure, for messages.
    std::string_view subject = "the objective is";
    // How many weights are multiplied in one of its terms.
    int degree = 1;
    // Whether more is better, so that a value is `counted_from` less the count.
    bool maximised = false;
    // Whether removing a further node never makes it worse.
    bool monotone = true;
    // Whether the nodes that may be removed stand for links: see Expand.
    bool links = false;
    // How many nodes are protected whatever the caller says.
    NodeId never_removed = 0;
    // The most that rounding the weights up has added to a value.
    Value doubt = 0;
    Value counted_from = 0;
    // What a value of 1 stands for, beside the units of the weights.
    Amount unit = 1;
    // Whether a count is a mean over samples. It then gives no bound and proves nothing.
    bool estimated = false;
  };

  // `graph` holds the units of `weights`, if those are given. It must outlive this.
  Objective(const Graph& graph, Traits traits, NodeWeights weights = {})
      : graph_(graph), traits_(traits), weights_(std::move(weights)), shape_(graph) {}
  virtual ~Objective() = default;

  [[nodiscard]] const Graph& graph() const { return graph_; }
  [[nodiscard]] const Traits& traits() const { return traits_; }
  [[nodiscard]] const NodeWeights& weights() const { return weights_; }
  [[nodiscard]] const GraphShape& shape() const { return shape_; }

  [[nodiscard]] Amount FigureOf(Value value) const;
  [[nodiscard]] Target TargetOf(Amount figure) const;
  // The best figure that the caller's own weights allow, if no value is below `floor`.
  [[nodiscard]] Amount BoundOf(Value floor) const;
  [[nodiscard]] bool Meets(Value value, Amount figure, const Target& target) const;

  // Called once, before all that follows. It fails if the objective cannot be counted within
  // `time_limit`, which ends at `deadline`.
  virtual absl::Status Prepare(Seconds /*time_limit*/, Deadline /*deadline*/,
                               Executor& /*executor*/) {
    return absl::OkStatus();
  }

  // The value once `removed` are gone. It may use all the threads of the meter's executor.
  [[nodiscard]] virtual Value Count(std::span<const NodeId> removed, Meter& meter) const = 0;
  // About the work of that.
  [[nodiscard]] virtual Work count_work() const { return shape_.pass; }
  // A value that no solution of the problem can beat. The default needs a monotone objective.
  [[nodiscard]] virtual Value Floor(const Problem& problem, Meter& meter) const {
    return Count(problem.costs.Removable(), meter);
  }

  // The value, figure and digits of these nodes, less those that could be put back for nothing.
  // `known` is their value, if that has been counted. Nodes need not be put back if the figure is
  // worse than `worst`, since the caller then has no use for it.
  [[nodiscard]] virtual Solution Appraise(const Problem& problem, std::vector<NodeId> nodes,
                                          std::optional<Value> known, std::optional<Amount> worst,
                                          Meter& meter) const = 0;
  // For each removed node, how much worse the figure would be if it alone were put back. Nothing
  // if a stop came first.
  [[nodiscard]] virtual std::optional<std::vector<Amount>> Impacts(std::span<const NodeId> removed,
                                                                   Executor& executor) const = 0;
  // The time to set aside for those, beside a few passes over the graph.
  [[nodiscard]] virtual Seconds ImpactTime() const { return {}; }

  // The search for sets of nodes, for as long as `driver` runs.
  [[nodiscard]] virtual std::unique_ptr<Solver> NewSolver(Driver& driver) const = 0;

  // The rest is for orders.
  // A curve's values, and its figures if weights are rounded. It may stop at a value of `end`.
  [[nodiscard]] virtual Curve Trace(std::span<const NodeId> order, Value end,
                                    Meter& meter) const = 0;
  // The objective and costs once `nodes` are gone for good. Its figures are its values.
  [[nodiscard]] virtual Problem Without(const Problem& problem, std::span<const NodeId> nodes,
                                        Meter& meter) const = 0;
  // An order of a simpler objective on the same graph that may be a good start for this problem's.
  [[nodiscard]] virtual std::optional<Problem> SimplerOrder(const Problem& /*problem*/) const {
    return std::nullopt;
  }
  // Improves an order for about `work`, and offers the trial what it finds. `rough` says that only
  // the set of its nodes is any good. `everything` holds all that may be removed.
  virtual void Polish(const Problem& problem, std::span<const NodeId> everything,
                      std::vector<NodeId> order, bool rough, Work work, Trial& trial) const = 0;

 private:
  const Graph& graph_;
  const Traits traits_;
  const NodeWeights weights_;
  const GraphShape shape_;
};

}  // namespace k2ga
