#pragma once

#include <absl/status/statusor.h>

#include <cstdint>
#include <memory>
#include <mutex>

namespace k2ga {

// What a request asks the server to hold, known before anything is allocated for it.
struct Footprint {
  int64_t nodes = 0;
  int64_t edges = 0;
  int64_t request_bytes = 0;
  int threads = 0;  // That search, each with its own scratch space.
  int inferring_threads = 0;
  // The nodes in all the solutions that a search keeps.
  int64_t population_nodes = 0;
  // What its proofs would like to borrow. It is no part of Bytes, since a solve can do without.
  int64_t proof_bytes = 0;
  bool expanded = false;  // For weights, sources or links.
  bool sampled = false;   // Whether links are live by chance.
  bool directed = false;
  bool flows = false;   // Whether the demand served is counted.
  bool nested = false;  // Whether it runs searches within its own, as an order or a distance does.

  // An upper estimate of the peak.
  [[nodiscard]] int64_t Bytes() const;
};

// Bounds the jobs that run at once, by count and by estimated memory. Thread-safe.
class Admission {
 public:
  // Holds a job's place until the last copy is destroyed, which must be before the Admission is.
  using Ticket = std::shared_ptr<void>;

  Admission(int max_jobs, int64_t max_bytes) : max_jobs_(max_jobs), max_bytes_(max_bytes) {}

  // RESOURCE_EXHAUSTED past a limit; UNAVAILABLE after Close.
  [[nodiscard]] absl::StatusOr<Ticket> Admit(int64_t bytes);
  void Close();

  struct Loan {
    int64_t bytes;
    Ticket ticket;
  };

  // Up to `wanted` bytes that an admitted job can do without. All loans together keep to a quarter
  // of the limit, so that they crowd out few jobs, and each to half of what is left of that.
  [[nodiscard]] Loan Lend(int64_t wanted);

  [[nodiscard]] bool closed() const;
  [[nodiscard]] int jobs() const;
  [[nodiscard]] int64_t bytes() const;

 private:
  const int max_jobs_;
  const int64_t max_bytes_;
  mutable std::mutex mutex_;
  int jobs_ = 0;
  int64_t bytes_ = 0;
  int64_t lent_ = 0;  // The part of bytes_ that is on loan.
  bool closed_ = false;
};

}  // namespace k2ga
