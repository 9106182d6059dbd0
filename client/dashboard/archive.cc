#include "client/dashboard/archive.h"

#include <algorithm>
#include <set>

namespace k2ga::dashboard {
namespace {

size_t BytesOf(const formats::ParsedGraph& graph) {
  size_t bytes = graph.link_ids.size() * sizeof(formats::LinkId);
  for (const std::string& name : graph.names) bytes += sizeof(std::string) + name.size();
  for (const auto* table : {&graph.attributes, &graph.edge_attributes}) {
    for (const auto& [name, values] : *table) {
      for (const formats::AttributeValue& value : values)
        bytes += sizeof(value) + value.text.size();
    }
  }
  return bytes + graph.edges.size() * sizeof(formats::ParsedEdge);
}

}  // namespace

void Archive::Keep(Entry entry) {
  const std::scoped_lock lock(mutex_);
  if (const std::shared_ptr<const Entry> earlier = Touch(entry.message.update().solve_id())) {
    if (!entry.inquiry) entry.inquiry = earlier->inquiry;
    if (!entry.message.has_summary()) entry.message = earlier->message;
    kept_.pop_front();
  }
  const size_t bytes = entry.message.SpaceUsedLong();
  const size_t inquiry_bytes = entry.inquiry ? BytesOf(*entry.inquiry->graph()) : 0;
  kept_.push_front({std::make_shared<const Entry>(std::move(entry)), bytes, inquiry_bytes});
  constexpr size_t kMaxBytes = size_t{1} << 30;
  std::set<const app::Inquiry*> counted;
  size_t total = 0;
  for (auto each = kept_.begin(); each != kept_.end(); ++each) {
    total +=
        each->bytes + (counted.insert(each->entry->inquiry.get()).second ? each->inquiry_bytes : 0);
    if (total <= kMaxBytes || each == kept_.begin()) continue;
    kept_.erase(each, kept_.end());
    return;
  }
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
