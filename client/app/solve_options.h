#pragma once

#include <span>
#include <variant>

#include "client/app/solve_settings.h"

namespace k2ga::app {

// One option of a solve. The command line makes a flag of it, and the dashboard a field.
struct SolveOption {
  enum class Group : uint8_t { kProblem, kSearch };
  using Field =
      std::variant<std::string SolveSettings::*, formats::InputFile SolveSettings::*,
                   uint64_t SolveSettings::*, uint32_t SolveSettings::*, bool SolveSettings::*>;

  std::string name;  // Without the dashes.
  Field field;
  Group group;
  std::string label;  // On the page.
  std::string help;
  // What the page offers, if not free text.
  std::vector<std::string> choices;
  // Whether the page shows it without a click.
  bool prominent = false;
};

[[nodiscard]] std::span<const SolveOption> SolveOptions();

// Sets the option from what was typed; a file's name, for a file. Any text turns a switch on.
[[nodiscard]] absl::Status SetOption(const SolveOption& option, const std::string& text,
                                     SolveSettings& settings);

// Whether it takes nodes or links, which may be typed in the place of a file.
[[nodiscard]] bool TakesList(const SolveOption& option);
// Whether it is the name of an attribute that may be typed there.
[[nodiscard]] bool TakesAttribute(const SolveOption& option);

// The option's file in `settings`, or null if it does not take one.
[[nodiscard]] formats::InputFile* FileOf(const SolveOption& option, SolveSettings& settings);

}  // namespace k2ga::app
