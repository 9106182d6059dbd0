#pragma once

#include <limits>
#include <memory>
#include <vector>

#include "server/runtime/meter.h"

class ClpSimplex;

namespace k2ga {

// Minimises over bounded variables, with rows of the form sum >= least, by COIN-OR CLP's dual
// simplex. Nothing that CLP says is trusted: any multipliers give a bound, so its duals serve as
// such, and the bound is added up again from the rows with an allowance for rounding.
//
// Any function may throw GaveUp, after which the program is of no more use.
class LinearProgram {
 public:
  struct Term {
    int32_t variable;
    double factor;
  };
  struct Row {
    std::vector<Term> terms;
    double least = 0;
    bool lasting = false;  // Otherwise it is dropped when it has not mattered for a while.
  };
  struct Bound {
    long double value = 0;
    // For each variable, its reduced cost: the rise in `value` for each unit that it is above its
    // lower bound or, if negative, below its upper one.
    std::vector<long double> slopes;
  };

  // `unit` is the size of a usual cost.
  explicit LinearProgram(double unit);
  LinearProgram(const LinearProgram& other);
  LinearProgram& operator=(const LinearProgram&) = delete;
  ~LinearProgram();

  // It gives up when `bytes()` would pass this.
  void SetRoom(int64_t bytes) { room_ = bytes; }

  // From 0 to `most`.
  int32_t AddVariable(double cost, double most = 1);
  void AddRow(Row row);
  void SetRange(int32_t variable, double least, double most);
  // Only for a row added before the first that is not lasting: later rows get renumbered.
  void SetLeast(int32_t row, double least);

  // From the last basis. True if it ends, at the optimum or above `enough`, before the meter is at
  // `end`.
  bool Solve(double enough, Work end, Meter& meter);
  // Drops the rows that were slack at so many calls in a row.
  void DropIdleRows(int patience, Meter& meter);

  // These three are of the last Solve, whether it ended or not. Nothing may have been added since,
  // but a new variable's value is 0.
  [[nodiscard]] double ValueOf(int32_t variable) const {
    return variable < std::ssize(values_) ? values_[variable] : 0;
  }
  [[nodiscard]] long double MultiplierOf(int32_t row) const;
  [[nodiscard]] Bound SafeBound(Meter& meter) const;

  [[nodiscard]] int64_t row_count() const { return std::ssize(rows_); }
  [[nodiscard]] int64_t term_count() const { return term_count_; }
  // An upper estimate of the memory that it takes while it is solved.
  [[nodiscard]] int64_t bytes() const;

 private:
  struct Variable {
    double cost;
    double least;
    double most;
  };

  // Hands CLP what has been added.
  void Flush();
  void CheckRoom() const;

  double unit_;
  int64_t room_ = std::numeric_limits<int64_t>::max();
  std::unique_ptr<ClpSimplex> simplex_;
  std::vector<Variable> variables_;
  std::vector<Row> rows_;
  std::vector<int> idle_;  // For each row.
  int64_t term_count_ = 0;
  std::vector<double> values_;
};

}  // namespace k2ga
