#include "server/scheduling/admission.h"

#include <absl/strings/str_format.h>

#include <algorithm>

namespace k2ga {

int64_t Footprint::Bytes() const {
  constexpr int64_t kFixed = 1 << 20;
  // The edge list, the rows before and after repeats are dropped, and the triangle count's rows.
  constexpr int64_t kPerEdge = 32;
  // The residual graph's lists, a contraction, the folded graph, a hierarchy and a flow network.
  constexpr int64_t kPerEdgeAndThread = 144;
  constexpr int64_t kPerNode = 96;
  // The cut tree, the residual graph, the annealer and the repairs.
  constexpr int64_t kPerNodeAndThread = 320;
  // Two layers of 64 floats, and the features.
  constexpr int64_t kPerNodeInferring = 640;
  constexpr int64_t kPerNodeWaiting = 64;
  // The coarser graphs of the model's sketches.
  constexpr int64_t kPerEdgeInferring = 96;
  // A parsed request can be several times its encoding, and names are copied out of it.
  constexpr int64_t kPerRequestByte = 4;
  // A second graph, and the weights with their decimals.
  const int64_t expansion = expanded ? 16 * edges + 96 * nodes : 0;
  // Beside a search within the search: a second graph, curves, and each thread's bits or windows.
  const int64_t nesting = nested ? 16 * edges + (160 + 200 * threads) * nodes : 0;
  // The links with their chances, and the nodes' contents. The samples need less than the search
  // for links that are always live, which runs between them.
  const int64_t sampling = sampled ? 32 * edges + 32 * nodes : 0;
  // The links one by one, the arcs with those on a cycle, and the lists of a deep branching.
  const int64_t direction =
      directed ? 80 * edges + 192 * nodes + std::min(1200 * nodes, 64 * kFixed) : 0;
  // A linear program is the largest kind of flow. The objective has one, and each thread two.
  const int64_t flow = flows ? (kFixed / 2 + 700 * (nodes + edges)) * (1 + 2 * threads) : 0;
  const int64_t searching = (kPerNodeAndThread * nodes + kPerEdgeAndThread * edges) * threads;
  // While the model runs, the search holds no more than its cut trees and the folded graph.
  const int64_t waiting = kPerNodeWaiting * nodes * threads;
  // Each of the model's threads works on a chunk of up to a thousand nodes.
  const int64_t chunks = std::min(int64_t{2} * inferring_threads << 20, 2048 * nodes + 64 * edges);
  const int64_t inferring =
      inferring_threads == 0
          ? 0
          : kPerNodeInferring * nodes + kPerEdgeInferring * edges + chunks + waiting;
  return kFixed + expansion + nesting + sampling + direction + flow + kPerEdge * edges +
         kPerNode * nodes + std::max(searching, inferring) + kPerRequestByte * request_bytes +
         int64_t{sizeof(int32_t)} * population_nodes;
}

absl::StatusOr<Admission::Ticket> Admission::Admit(int64_t bytes) {
  {
    const std::scoped_lock lock(mutex_);
    if (closed_) return absl::UnavailableError("the server is shutting down");
    if (jobs_ >= max_jobs_) {
      return absl::ResourceExhaustedError(absl::StrFormat(
          "the server already runs its limit of %d jobs (--max-jobs); try again later", max_jobs_));
    }
    if (bytes > max_bytes_ - bytes_) {
      return absl::ResourceExhaustedError(absl::StrFormat(
          "the request needs about %d MiB, and %d MiB are free of the server's limit of %d MiB "
          "(--max-memory)",
          (bytes >> 20) + 1, (max_bytes_ - bytes_) >> 20, max_bytes_ >> 20));
    }
    ++jobs_;
    bytes_ += bytes;
  }
  return Ticket(this, [this, bytes](void* /*self*/) {
    const std::scoped_lock lock(mutex_);
    --jobs_;
    bytes_ -= bytes;
  });
}

Admission::Loan Admission::Lend(int64_t wanted) {
  std::unique_lock lock(mutex_);
  const int64_t bytes =
      std::clamp<int64_t>((max_bytes_ / 4 - lent_) / 2, 0, std::min(wanted, max_bytes_ - bytes_));
  lent_ += bytes;
  bytes_ += bytes;
  lock.unlock();
  return {bytes, Ticket(this, [this, bytes](void* /*self*/) {
            const std::scoped_lock relock(mutex_);
            lent_ -= bytes;
            bytes_ -= bytes;
          })};
}

void Admission::Close() {
  const std::scoped_lock lock(mutex_);
  closed_ = true;
}

bool Admission::closed() const {
  const std::scoped_lock lock(mutex_);
  return closed_;
}

int Admission::jobs() const {
  const std::scoped_lock lock(mutex_);
  return jobs_;
}

int64_t Admission::bytes() const {
  const std::scoped_lock lock(mutex_);
  return bytes_;
}

}  // namespace k2ga
