#include "server/training/auc.h"

#include <algorithm>

namespace k2ga {

std::optional<double> Auc(std::span<const float> scores, std::span<const float> labels) {
  std::vector<float> positives;
  std::vector<float> negatives;
  for (size_t i = 0; i < scores.size(); ++i) {
    (labels[i] >= 0.5F ? positives : negatives).push_back(scores[i]);
  }
  if (positives.empty() || negatives.empty()) return std::nullopt;
  std::ranges::sort(negatives);
  double wins = 0;
  for (const float score : positives) {
    const auto [first_tie, above] = std::equal_range(negatives.begin(), negatives.end(), score);
    wins += static_cast<double>(first_tie - negatives.begin()) +
            static_cast<double>(above - first_tie) / 2;
  }
  return wins / static_cast<double>(positives.size() * negatives.size());
}

double MeanAuc(std::span<const Sample> samples,
               const std::function<std::vector<float>(size_t)>& score) {
  double sum = 0;
  int count = 0;
  for (size_t i = 0; i < samples.size(); ++i) {
    if (const std::optional<double> auc = Auc(score(i), samples[i].frequency)) {
      sum += *auc;
      ++count;
    }
  }
  return count == 0 ? 0.5 : sum / count;
}

}  // namespace k2ga
