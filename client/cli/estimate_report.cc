#include "client/cli/estimate_report.h"

#include <absl/strings/str_format.h>

#include <algorithm>

#include "client/app/estimates.h"
#include "client/formats/text.h"

namespace k2ga::cli {
namespace {

std::string DescribeChance(const v1::Estimate& chance) {
  if (chance.standard_error() == 0) return absl::StrFormat("%.3g%%", 100 * chance.mean());
  if (chance.mean() == 0) return "none seen";
  if (chance.mean() == 1) return "in every sample";
  return app::WithError(100 * chance.mean(), 100 * chance.standard_error()) + "%";
}

std::string TableOf(const v1::Comparison& comparison, v1::Objective objective,
                    const std::string& own) {
  const bool outbreak = comparison.large_outbreak() > 0;
  const auto row = [&](const std::string& name, const std::string& mean, const std::string& large) {
    return absl::StrFormat("  %-22s %s%s\n", name, Padded(mean, 26),
                           outbreak ? Padded(large, 24) : "");
  };
  const auto figures = [&](const std::string& name, const v1::Outlook& outlook) {
    return row(name,
               app::WithError(outlook.objective().mean(), outlook.objective().standard_error()),
               DescribeChance(outlook.large_outbreak_chance()));
  };
  std::string text =
      row(comparison.has_probability() ? absl::StrFormat("probability %g", comparison.probability())
                                       : "",
          app::TitleOfMean(objective), "chance of a large one") +
      figures("nothing removed", comparison.before()) + figures(own, comparison.after());
  for (const v1::Outlook& baseline : comparison.baselines())
    text += figures(formats::Printable(baseline.name()), baseline);
  return text + '\n';
}

}  // namespace

std::string DescribeComparisons(const std::vector<v1::Comparison>& comparisons,
                                v1::Objective objective, const std::string& own) {
  std::string text;
  for (const v1::Comparison& comparison : comparisons) {
    text += TableOf(comparison, objective, own);
  }
  if (text.find("±") != std::string::npos)
    text += "The figure after ± is a standard error: the true mean is seldom more than two away.\n";
  if (const uint64_t large = comparisons.at(0).large_outbreak(); large > 0) {
    text += "A large outbreak infects " + formats::Counted(static_cast<int64_t>(large), "node") +
            " or more.\n";
  }
  if (!comparisons.at(0).baselines().empty())
    text += "The rows below \"" + own + "\" remove as much, by a simple rule or at random.\n";
  return text;
}

std::string Padded(const std::string& text, int width) {
  // The bytes of UTF-8 that continue a character take no room.
  const auto length = std::ranges::count_if(text, [](char byte) { return (byte & 0xC0) != 0x80; });
  return std::string(std::max<int64_t>(0, width - length), ' ') + text;
}

}  // namespace k2ga::cli
