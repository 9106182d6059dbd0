#pragma once

#include <span>
#include <variant>

#include "client/formats/parsed_graph.h"

namespace k2ga::app {

// One option about how to read a graph. The command line makes a flag of it, and the dashboard a
// field.
struct ReadingOption {
  using Options = formats::ReadOptions;
  // Text; yes or no; a switch; or text that may be repeated.
  using Field = std::variant<std::string Options::*, std::optional<bool> Options::*,
                             bool Options::*, std::vector<std::string> Options::*>;

  std::string name;  // Without the dashes.
  Field field;
  std::string help;
  std::vector<std::string> choices;  // If not free text.
  // If it has one, the page shows it under that with the question, and not with the file.
  std::string label;
};

[[nodiscard]] std::span<const ReadingOption> ReadingOptions();

// Sets the option from what was typed, or adds to it. Any text turns a switch on.
void SetOption(const ReadingOption& option, const std::string& text, formats::ReadOptions& options);

}  // namespace k2ga::app
