#pragma once

#include <absl/status/status.h>

#include <functional>
#include <memory>
#include <string>

#include "server/runtime/executor.h"

namespace k2ga {

// The Prometheus metrics. Their names are a contract: see docs/operations.md. Thread-safe.
class Metrics {
 public:
  Metrics();
  ~Metrics();

  // Serves /metrics at HOST:PORT, and gives the port, which matters if 0 was asked for.
  [[nodiscard]] absl::Status Listen(const std::string& address, int& port);
  void StopListening();

  // A value that is read at each scrape. It is a counter if its name ends in _total. Add them all
  // before Listen.
  void Sample(std::string name, std::string help, std::function<double()> read);

  // Starts the method's series at 0, since Prometheus sees no increase in one that appears at 1.
  void Expect(const std::string& method);
  void RecordCall(const std::string& method, absl::StatusCode code, Seconds latency);
  void RecordFirstAnswer(Seconds time);
  void RecordInference(Seconds time);

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace k2ga
