#include "client/formats/tables/lookalikes.h"

#include <utf8proc.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <memory>

#include "client/formats/text.h"

namespace k2ga::formats {
namespace {

bool IsDigits(std::string_view name) {
  return std::ranges::all_of(name, [](char c) { return c >= '0' && c <= '9'; });
}

std::string Fold(const std::string& name) {
  std::string folded = Lower(name);
  if (std::ranges::any_of(name, [](char c) { return (c & 0x80) != 0; })) {
    const std::unique_ptr<uint8_t, void (*)(void*)> mapped(
        utf8proc_NFKC_Casefold(reinterpret_cast<const uint8_t*>(name.c_str())), std::free);
    if (mapped) folded = reinterpret_cast<const char*>(mapped.get());
  }
  if (folded.size() > 1 && folded.back() == '.') folded.pop_back();
  constexpr double kExactInDouble = 1e15;
  const double number = ToNumber(folded).value_or(NAN);
  if (std::abs(number) < kExactInDouble && number == std::floor(number)) {
    return std::to_string(static_cast<int64_t>(number));
  }
  return folded;
}

void NoteSimilarPair(GraphBuilder& builder) {
  // Only names that folding changes are kept, which in most large files is none.
  absl::flat_hash_map<std::string, std::string_view> changed;
  for (const std::string& name : builder.names()) {
    if (IsDigits(name) && !name.starts_with('0')) continue;
    const std::string folded = Fold(name);
    if (folded == name) continue;
    const auto [entry, added] = changed.try_emplace(folded, name);
    if (added && !builder.Find(folded)) continue;
    builder.Note("warning: " + Quote(added ? folded : entry->second) + " and " + Quote(name) +
                 " look alike but are spelled differently, so they are two nodes");
    return;
  }
}

void NoteStrayWord(GraphBuilder& builder) {
  const std::vector<std::string>& names = builder.names();
  const auto is_word = [](const std::string& name) {
    return !IsDigits(name) && !std::isfinite(ToNumber(name).value_or(NAN));
  };
  const int64_t words = std::ranges::count_if(names, is_word);
  if (words == 0 || words > 3 || 5 * words > std::ssize(names)) return;
  builder.Note("warning: " + Quote(*std::ranges::find_if(names, is_word)) +
               " is a node, though the others are numbers");
}

}  // namespace

void NoteLookalikes(GraphBuilder& builder) {
  NoteSimilarPair(builder);
  NoteStrayWord(builder);
}

}  // namespace k2ga::formats
