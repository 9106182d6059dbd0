#pragma once

#include <pugixml.hpp>
#include <string_view>

namespace k2ga::formats {

// Without its namespace's prefix.
template <typename ElementOrAttribute>
[[nodiscard]] std::string_view LocalName(const ElementOrAttribute& item) {
  const std::string_view name = item.name();
  return name.substr(name.find(':') + 1);
}

// Null if there is none.
[[nodiscard]] inline pugi::xml_node ChildNamed(const pugi::xml_node& parent,
                                               std::string_view name) {
  return parent.find_child([&](const pugi::xml_node& child) { return LocalName(child) == name; });
}

}  // namespace k2ga::formats
