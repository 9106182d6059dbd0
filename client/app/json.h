#pragma once

#include <cmath>
#include <nlohmann/json.hpp>

#include "k2ga/v1/graph.pb.h"

namespace k2ga::app {

using Json = nlohmann::ordered_json;

[[nodiscard]] inline std::string Dump(const Json& value) {
  return value.dump(-1, ' ', false, Json::error_handler_t::replace);
}

template <typename Repeated>
[[nodiscard]] Json ToJsonArray(const Repeated& values) {
  return Json::array_t(values.begin(), values.end());
}

// Whole numbers stay integers.
[[nodiscard]] inline Json ToJsonNumber(long double number) {
  if (std::abs(number) < 9.2e18L && number == std::floor(number))
    return static_cast<int64_t>(number);
  return static_cast<double>(number);
}

inline void AddConnectivity(const v1::Connectivity& connectivity, Json& object) {
  const auto& sizes = connectivity.largest_components();
  object["components"] = connectivity.components();
  object["largest_component"] = sizes.empty() ? 0 : sizes[0];
  object["connected_pairs"] = connectivity.connected_pairs();
  object["largest_components"] = ToJsonArray(sizes);
  if (connectivity.has_weighted_pairs()) {
    object["weighted_pairs"] = ToJsonNumber(connectivity.weighted_pairs());
    object["heaviest_components"] = ToJsonArray(connectivity.heaviest_components());
  }
  if (connectivity.has_supplied()) object["supplied"] = ToJsonNumber(connectivity.supplied());
  if (connectivity.has_pairs_within()) object["pairs_within"] = connectivity.pairs_within();
  if (connectivity.has_served()) object["served"] = ToJsonNumber(connectivity.served());
  if (connectivity.has_intact()) object["intact"] = ToJsonNumber(connectivity.intact());
}

}  // namespace k2ga::app
