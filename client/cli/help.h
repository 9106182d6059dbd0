#pragma once

#include <span>
#include <string>
#include <string_view>

// What `k2ga --help` says beside the flags.
namespace k2ga::cli {

// Questions, each with the command that answers it. An empty `command` is k2ga itself.
[[nodiscard]] std::string ExamplesFor(std::string_view command);

// Whether a flag of a search is left to --help-all. `name` has its dashes.
[[nodiscard]] bool IsRare(std::string_view name);

// What to say of a first word that is none of the commands.
[[nodiscard]] std::string SuggestCommand(const std::string& word,
                                         std::span<const std::string> commands);

}  // namespace k2ga::cli
