#include "server/rpc/metrics.h"

#include <dlfcn.h>
#include <prometheus/counter.h>
#include <prometheus/exposer.h>
#include <prometheus/histogram.h>
#include <prometheus/registry.h>
#include <pthread.h>

#include <algorithm>

// The exposer's web server fixes its threads' stacks at 100 KiB. But glibc takes every library's
// thread-local data out of each stack, and CUDA's alone is more than that, so the threads would not
// start. This definition comes before glibc's for the whole process.
// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name)
extern "C" int pthread_attr_setstacksize(pthread_attr_t* attributes, size_t bytes) noexcept {
  constexpr size_t kLeastBytes = 2 << 20;
  static const auto kSet = reinterpret_cast<decltype(&pthread_attr_setstacksize)>(
      dlsym(RTLD_NEXT, "pthread_attr_setstacksize"));
  return kSet(attributes, std::max(bytes, kLeastBytes));
}

namespace k2ga {
namespace {

const prometheus::Histogram::BucketBoundaries kBuckets{0.001, 0.005, 0.02, 0.05, 0.1, 0.25, 0.5, 1,
                                                       2.5,   5,     10,   30,   60,  300,  3600};

}  // namespace

struct MetricSamples final : prometheus::Collectable {
  struct Entry {
    std::string name;
    std::string help;
    std::function<double()> read;
  };

  [[nodiscard]] std::vector<prometheus::MetricFamily> Collect() const override {
    std::vector<prometheus::MetricFamily> families;
    for (const Entry& entry : entries) {
      prometheus::ClientMetric metric;
      metric.counter.value = metric.gauge.value = entry.read();
      const auto type = entry.name.ends_with("_total") ? prometheus::MetricType::Counter
                                                       : prometheus::MetricType::Gauge;
      families.push_back({entry.name, entry.help, type, {metric}});
    }
    return families;
  }

  std::vector<Entry> entries;
};

struct Metrics::Parts {
  prometheus::Family<prometheus::Histogram>& Histograms(const char* name, const char* help) const {
    return prometheus::BuildHistogram().Name(name).Help(help).Register(*registry);
  }

  std::shared_ptr<prometheus::Registry> registry = std::make_shared<prometheus::Registry>();
  std::shared_ptr<MetricSamples> samples = std::make_shared<MetricSamples>();
  prometheus::Family<prometheus::Counter>& calls = prometheus::BuildCounter()
                                                       .Name("k2ga_calls_total")
                                                       .Help("Finished calls, by method and code.")
                                                       .Register(*registry);
  prometheus::Family<prometheus::Histogram>& latency =
      Histograms("k2ga_call_seconds", "From a call's arrival to its end.");
  prometheus::Histogram& first_answer =
      Histograms("k2ga_first_answer_seconds", "From a solve's arrival to its first solution.")
          .Add({}, kBuckets);
  prometheus::Histogram& inference =
      Histograms("k2ga_inference_seconds", "One run of the model, features included.")
          .Add({}, kBuckets);
  std::unique_ptr<prometheus::Exposer> exposer;
};

Metrics::Metrics() : parts_(std::make_unique<Parts>()) {}
Metrics::~Metrics() = default;

absl::Status Metrics::Listen(const std::string& address, int& port) {
  try {
    parts_->exposer = std::make_unique<prometheus::Exposer>(address);
  } catch (const std::exception&) {
    return absl::UnavailableError("cannot listen on " + address +
                                  " (--metrics-listen): it must be a free IP:PORT of this machine");
  }
  parts_->exposer->RegisterCollectable(parts_->registry);
  parts_->exposer->RegisterCollectable(parts_->samples);
  port = parts_->exposer->GetListeningPorts().at(0);
  return absl::OkStatus();
}

void Metrics::StopListening() { parts_->exposer = nullptr; }

void Metrics::Sample(std::string name, std::string help, std::function<double()> read) {
  parts_->samples->entries.push_back({std::move(name), std::move(help), std::move(read)});
}

void Metrics::Expect(const std::string& method) {
  using enum absl::StatusCode;
  for (const absl::StatusCode code :
       {kOk, kCancelled, kInvalidArgument, kNotFound, kResourceExhausted, kFailedPrecondition,
        kInternal, kUnavailable, kUnauthenticated}) {
    parts_->calls.Add({{"method", method}, {"code", absl::StatusCodeToString(code)}});
  }
  parts_->latency.Add({{"method", method}}, kBuckets);
}

void Metrics::RecordCall(const std::string& method, absl::StatusCode code, Seconds latency) {
  parts_->calls.Add({{"method", method}, {"code", absl::StatusCodeToString(code)}}).Increment();
  parts_->latency.Add({{"method", method}}, kBuckets).Observe(latency.count());
}

void Metrics::RecordFirstAnswer(Seconds time) { parts_->first_answer.Observe(time.count()); }

void Metrics::RecordInference(Seconds time) { parts_->inference.Observe(time.count()); }

}  // namespace k2ga
