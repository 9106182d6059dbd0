#pragma once

#include <functional>
#include <optional>
#include <span>

#include "server/training/samples.h"

namespace k2ga {

// The chance that a random positive outranks a random negative, with ties counting half. Labels of
// 0.5 or more are positive. Nothing if all are of one kind.
[[nodiscard]] std::optional<double> Auc(std::span<const float> scores,
                                        std::span<const float> labels);

// The mean over the samples, since nodes are only ever ranked within one graph. `score` gets an
// index into `samples`.
[[nodiscard]] double MeanAuc(std::span<const Sample> samples,
                             const std::function<std::vector<float>(size_t)>& score);

}  // namespace k2ga
