#include "server/search/objectives/components/exact/lp/linear_program.h"

#include <ClpFactorization.hpp>
#include <ClpSimplex.hpp>
#include <CoinError.hpp>
#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <span>

#include "server/search/driver/evolution/method.h"
#include "server/search/objectives/general/clp_pacing.h"

namespace k2ga {
namespace {

// CLP's errors do not derive from std::exception, so nothing further up would catch them.
template <typename Call>
auto CallClp(const Call& call) {
  try {
    return call();
  } catch (const CoinError&) {
    throw GaveUp();
  }
}

}  // namespace

LinearProgram::LinearProgram(double unit)
    : unit_(unit), simplex_(CallClp([] { return std::make_unique<ClpSimplex>(); })) {
  simplex_->setLogLevel(0);
  simplex_->scaling(0);
  constexpr int kAlwaysPerturb = 50;  // CLP's code. These programs are highly degenerate.
  simplex_->setPerturbation(kAlwaysPerturb);
}

LinearProgram::LinearProgram(const LinearProgram& other)
    : unit_(other.unit_),
      room_(other.room_),
      simplex_(CallClp([&] { return std::make_unique<ClpSimplex>(*other.simplex_); })),
      variables_(other.variables_),
      rows_(other.rows_),
      idle_(other.idle_),
      term_count_(other.term_count_),
      values_(other.values_) {}

LinearProgram::~LinearProgram() = default;

int64_t LinearProgram::bytes() const {
  // Measured with the rows as they are kept here, CLP's copies of them, its factorisation and the
  // model's index of the variables. tests/search/exact holds the estimate to the heap.
  constexpr int64_t kFixed = 1'500'000;
  constexpr int64_t kPerTerm = 160;
  constexpr int64_t kPerRow = 800;
  constexpr int64_t kPerVariable = 400;
  return kFixed + kPerTerm * term_count_ + kPerRow * row_count() +
         kPerVariable * std::ssize(variables_);
}

void LinearProgram::CheckRoom() const {
  if (bytes() > room_) throw GaveUp();
}

int32_t LinearProgram::AddVariable(double cost, double most) {
  CheckRoom();
  variables_.push_back({cost, 0, most});
  return static_cast<int32_t>(variables_.size() - 1);
}

void LinearProgram::AddRow(Row row) {
  term_count_ += std::ssize(row.terms);
  CheckRoom();
  rows_.push_back(std::move(row));
  idle_.push_back(0);
}

void LinearProgram::SetRange(int32_t variable, double least, double most) {
  variables_[variable].least = least;
  variables_[variable].most = most;
  if (variable < simplex_->numberColumns())
    CallClp([&] { simplex_->setColumnBounds(variable, least, most); });
}

void LinearProgram::SetLeast(int32_t row, double least) {
  rows_[row].least = least;
  if (row < simplex_->numberRows()) CallClp([&] { simplex_->setRowLower(row, least); });
}

void LinearProgram::Flush() {
  std::vector<double> lower;
  std::vector<double> upper;
  std::vector<double> numbers;
  for (const Variable& variable : std::span(variables_).subspan(simplex_->numberColumns())) {
    lower.push_back(variable.least);
    upper.push_back(variable.most);
    numbers.push_back(variable.cost / unit_);
  }
  std::vector<CoinBigIndex> starts(lower.size() + 1, 0);
  if (!lower.empty()) {
    simplex_->addColumns(static_cast<int>(lower.size()), lower.data(), upper.data(), numbers.data(),
                         starts.data(), nullptr, nullptr);
  }
  lower.clear();
  numbers.clear();
  starts = {0};
  std::vector<int> columns;
  for (const Row& row : std::span(rows_).subspan(simplex_->numberRows())) {
    lower.push_back(row.least);
    for (const auto [variable, factor] : row.terms) {
      columns.push_back(variable);
      numbers.push_back(factor);
    }
    starts.push_back(static_cast<CoinBigIndex>(columns.size()));
  }
  if (!lower.empty()) {
    simplex_->addRows(static_cast<int>(lower.size()), lower.data(), nullptr, starts.data(),
                      columns.data(), numbers.data());
  }
}

bool LinearProgram::Solve(double enough, Work end, Meter& meter) {
  meter.Spend(30'000 + 30 * term_count_);
  CallClp([&] { Flush(); });
  bool interrupted = false;
  constexpr Work kLeastPivots = 200;  // However late it begins: a pause costs a factorisation.
  const Work per_pivot = std::min(500 + 5 * term_count_ / 2, 15'000 + term_count_);
  const ClpPacing pacing(per_pivot, std::max(end, meter.spent() + kLeastPivots * per_pivot), meter,
                         interrupted);
  simplex_->passInEventHandler(&pacing);
  simplex_->setDualObjectiveLimit(enough / unit_);
  // Dense blocks would go to LAPACK, which is not linked.
  simplex_->factorization()->setDenseThreshold(0);
  CallClp([&] { simplex_->dual(); });
  if (interrupted) throw Interrupted();
  const double* const solution = simplex_->primalColumnSolution();
  values_.assign(solution, solution + simplex_->numberColumns());
  std::ranges::replace_if(
      values_, [](double value) { return !std::isfinite(value); }, 0);
  constexpr int kStoppedByHandler = 5;
  return simplex_->status() != kStoppedByHandler;
}

void LinearProgram::DropIdleRows(int patience, Meter& meter) {
  meter.Spend(4 * term_count_);
  std::vector<int> dropped;
  size_t kept = 0;
  for (int row = 0; row < row_count(); ++row) {
    const bool slack = row < simplex_->numberRows() && !rows_[row].lasting &&
                       simplex_->getRowStatus(row) == ClpSimplex::basic;
    idle_[row] = slack ? idle_[row] + 1 : 0;
    if (idle_[row] >= patience) {
      dropped.push_back(row);
      term_count_ -= std::ssize(rows_[row].terms);
      continue;
    }
    std::swap(rows_[kept], rows_[row]);
    idle_[kept++] = idle_[row];
  }
  rows_.resize(kept);
  idle_.resize(kept);
  if (!dropped.empty())
    CallClp([&] { simplex_->deleteRows(static_cast<int>(dropped.size()), dropped.data()); });
}

long double LinearProgram::MultiplierOf(int32_t row) const {
  const double dual = simplex_->dualRowSolution()[row] * unit_;
  return dual > 0 && std::isfinite(dual) ? dual : 0;
}

LinearProgram::Bound LinearProgram::SafeBound(Meter& meter) const {
  meter.Spend(3 * term_count_ + 3 * std::ssize(variables_));
  Bound bound;
  long double magnitude = 0;
  for (const Variable& variable : variables_) bound.slopes.push_back(variable.cost);
  for (int32_t row = 0; row < row_count(); ++row) {
    const long double multiplier = MultiplierOf(row);
    if (multiplier == 0) continue;
    bound.value += multiplier * rows_[row].least;
    magnitude += multiplier * std::abs(rows_[row].least);
    for (const auto [variable, factor] : rows_[row].terms) {
      bound.slopes[variable] -= multiplier * factor;
      magnitude += multiplier * std::abs(factor);
    }
  }
  for (size_t i = 0; i < variables_.size(); ++i) {
    const long double term =
        bound.slopes[i] * (bound.slopes[i] > 0 ? variables_[i].least : variables_[i].most);
    bound.value += term;
    magnitude += std::abs(term);
  }
  // The numbers are doubles, each within 1e-16 of what it stands for, and the sums are finer.
  bound.value -= 1e-13L * magnitude;
  return bound;
}

}  // namespace k2ga

// CLP's static library names these two. With no dense blocks it never calls them, and so the server
// needs no LAPACK. They are hidden, so that LibTorch finds the real ones.
// NOLINTBEGIN(readability-identifier-naming)
extern "C" [[gnu::visibility("hidden")]] void dgetrf_() { std::abort(); }
extern "C" [[gnu::visibility("hidden")]] void dgetrs_() { std::abort(); }
// NOLINTEND(readability-identifier-naming)
