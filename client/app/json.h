#pragma once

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

inline void AddConnectivity(const v1::Connectivity& connectivity, Json& object) {
  const auto& sizes = connectivity.largest_components();
  object["components"] = connectivity.components();
  object["largest_component"] = sizes.empty() ? 0 : sizes[0];
  object["connected_pairs"] = connectivity.connected_pairs();
  object["largest_components"] = ToJsonArray(sizes);
}

}  // namespace k2ga::app
