#include "client/dashboard/archive.h"

#include <algorithm>

namespace k2ga::dashboard {
namespace {

size_t BytesOf(const Archive::Entry& entry) {
  size_t bytes = entry.message.SpaceUsedLong();
  if (!entry.input) return bytes;
  for (const std::string& name : entry.input->graph.names)
    bytes += sizeof(std::string) + name.size();
  for (const auto* table : {&entry.input->graph.attributes, &entry.input->graph.edge_attributes}) {
    for (const auto& [name, values] : *table) {
      for (const formats::AttributeValue& value : values)
        bytes += sizeof(value) + value.text.size();
    }
  }
  return bytes + entry.input->graph.edges.size() * sizeof(formats::ParsedEdge);
}

}  // namespace

void Archive::Keep(Entry entry) {
  const std::scoped_lock lock(mutex_);
  if (const std::shared_ptr<const Entry> earlier = Touch(entry.message.update().solve_id())) {
    if (!entry.input) entry.input = earlier->input;
    if (!entry.message.has_summary()) entry.message = earlier->message;
    kept_.pop_front();
  }
  const size_t bytes = BytesOf(entry);
  kept_.push_front({std::make_shared<const Entry>(std::move(entry)), bytes});
  constexpr size_t kMaxBytes = size_t{1} << 30;
  size_t total = 0;
  kept_.erase(
      std::find_if(std::next(kept_.begin()), kept_.end(),
                   [&](const Kept& old) { return bytes + (total += old.bytes) > kMaxBytes; }),
      kept_.end());
}

std::shared_ptr<const Archive::Entry> Archive::Find(const std::string& solve_id) {
  const std::scoped_lock lock(mutex_);
  return Touch(solve_id);
}

std::shared_ptr<const Archive::Entry> Archive::Touch(const std::string& solve_id) {
  const auto found = std::ranges::find_if(
      kept_, [&](const Kept& each) { return each.entry->message.update().solve_id() == solve_id; });
  if (found == kept_.end()) return nullptr;
  kept_.splice(kept_.begin(), kept_, found);
  return found->entry;
}

}  // namespace k2ga::dashboard
