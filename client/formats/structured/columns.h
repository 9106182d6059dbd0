#pragma once

#include <algorithm>

#include "client/formats/edge_filter.h"

namespace k2ga::formats {

// A row's values under the names of its columns, as far as both go.
[[nodiscard]] inline Attributes NamedValues(const Words& names, const Words& values) {
  Attributes attributes;
  for (size_t i = 0; i < std::min(names.size(), values.size()); ++i)
    attributes.emplace(names[i], values[i]);
  return attributes;
}

}  // namespace k2ga::formats
