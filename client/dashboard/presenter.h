#pragma once

#include <memory>

#include "client/app/json.h"
#include "client/app/report/wording.h"
#include "k2ga/v1/service.pb.h"

namespace k2ga::dashboard {

// What can be told of a solve that was started elsewhere, from the first message of its watch.
[[nodiscard]] app::Inquiry InquiryOf(const v1::WatchSolveResponse& watched);

// Puts the messages of one watch into the words and tables of the report.
class Presenter {
 public:
  // `inquiry` is null for a solve that was started elsewhere.
  explicit Presenter(std::shared_ptr<const app::Inquiry> inquiry) : inquiry_(std::move(inquiry)) {}

  // What the page shows for the next message. A key is absent if it has not changed.
  [[nodiscard]] app::Json Present(const v1::WatchSolveResponse& message);

 private:
  void Introduce(const v1::WatchSolveResponse& message, app::Json& shown);

  std::shared_ptr<const app::Inquiry> inquiry_;
  v1::Result so_far_;  // Its objective, and the latest solution.
  // With nothing removed. That of a mean comes only with the result.
  std::optional<app::Measured> initial_;
};

// What was read, a picture of it, and whether the file has its own sources and demand.
[[nodiscard]] app::Json PreviewOf(formats::ParsedGraph graph);

}  // namespace k2ga::dashboard
