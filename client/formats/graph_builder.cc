#include "client/formats/graph_builder.h"

#include <absl/container/flat_hash_set.h>

#include <algorithm>
#include <utility>

#include "client/formats/nodes/link_ids.h"
#include "client/formats/repeats.h"
#include "client/formats/text.h"
#include "common/machine.h"

namespace k2ga::formats {
namespace {

// Only in its one plain spelling, since "007" and "7" are different names.
std::optional<size_t> SmallNumber(std::string_view name) {
  constexpr size_t kMaxDigits = 7;
  if (name.empty() || name.size() > kMaxDigits || (name[0] == '0' && name.size() > 1)) {
    return std::nullopt;
  }
  size_t number = 0;
  for (const char digit : name) {
    if (digit < '0' || digit > '9') return std::nullopt;
    number = 10 * number + (digit - '0');
  }
  return number;
}

}  // namespace

std::string ParsedGraph::Summary() const {
  std::string line = Counted(std::ssize(names), "node") + " and " +
                     Counted(std::ssize(edges), "edge") + " (" + format + ")";
  for (const std::string& note : notes) line += "; " + note;
  return line;
}

uint32_t GraphBuilder::Node(std::string_view name) {
  if (const std::optional<size_t> number = SmallNumber(name)) {
    if (*number >= by_number_.size()) by_number_.resize(*number + *number / 2 + 1, 0);
    if (by_number_[*number] == 0) by_number_[*number] = Append(name) + 1;
    return by_number_[*number] - 1;
  }
  const auto [entry, added] = by_name_.try_emplace(absl::string_view(name.data(), name.size()), 0);
  if (added) entry->second = Append(name);
  return entry->second;
}

std::optional<uint32_t> GraphBuilder::Find(std::string_view name) const {
  if (const std::optional<size_t> number = SmallNumber(name)) {
    if (*number >= by_number_.size() || by_number_[*number] == 0) return std::nullopt;
    return by_number_[*number] - 1;
  }
  const auto entry = by_name_.find(absl::string_view(name.data(), name.size()));
  return entry == by_name_.end() ? std::nullopt : std::optional(entry->second);
}

void GraphBuilder::AddNumbered(int64_t first, int64_t count, int64_t line, bool second_mode) {
  if (count > options_.max_nodes) {
    throw FormatError(line, "the file announces " + Counted(count, "node") + "; the limit is " +
                                WithCommas(options_.max_nodes) + " (--max-file-nodes)");
  }
  // A line of a few bytes can announce more than there is room for. This is a name, its entry in
  // the index and the arrays of Finish; solving takes several times as much.
  constexpr int64_t kBytesPerNode = 150;
  if (const int64_t room = AllocatableBytes(); count > room / kBytesPerNode) {
    throw FormatError(line, "the file announces " + Counted(count, "node") + ", which need about " +
                                WithCommas(count * kBytesPerNode / 1'000'000) +
                                " MB of memory; this process may use " +
                                WithCommas(room / 1'000'000) + " MB");
  }
  for (int64_t number = first; number < first + count; ++number)
    second_mode ? SecondModeNode(std::to_string(number)) : Node(std::to_string(number));
}

uint32_t GraphBuilder::Append(std::string_view name) {
  if (std::ssize(graph_.names) >= options_.max_nodes) {
    throw FormatError("it has more than " + Counted(options_.max_nodes, "node") +
                      " (--max-file-nodes)");
  }
  graph_.names.emplace_back(name);
  return graph_.names.size() - 1;
}

void GraphBuilder::PreferLabels(std::vector<std::string> labels) {
  labels.resize(graph_.names.size());
  if (labels == graph_.names || std::ranges::all_of(labels, &std::string::empty)) return;
  const absl::flat_hash_set<std::string_view> distinct(labels.begin(), labels.end());
  if (distinct.size() < labels.size() || distinct.contains("")) {
    Note("nodes named by their ids, since labels repeat or are missing");
    return;
  }
  Note("nodes named by their labels");
  Rename(labels);
}

void GraphBuilder::PreferLabelsToSerials(std::vector<std::string> labels) {
  const auto is_serial = [](const std::string& id) {
    return id.find_first_not_of("n:0123456789") == std::string::npos;
  };
  if (std::ranges::all_of(graph_.names, is_serial)) PreferLabels(std::move(labels));
}

void GraphBuilder::SetAttributes(uint32_t node, const Attributes& attributes) {
  for (const auto& [name, value] : attributes) {
    if (!value.empty()) graph_.attributes[name].push_back({node, value});
  }
}

void GraphBuilder::DescribeLastEdge(const std::string& name, std::string_view value) {
  const bool wanted =
      options_.edge_attributes || (options_.link_details && (graph_.utility || IsLinkDetail(name)));
  if (!wanted || value.empty()) return;
  graph_.edge_attributes[name].push_back(
      {static_cast<uint32_t>(graph_.edges.size() - 1), std::string(value)});
}

void GraphBuilder::AddEdge(uint32_t source, uint32_t target, const Attributes& attributes) {
  if (filter_.active() && !filter_.Keeps(attributes)) return;
  AddEdge(source, target);
  for (const auto& [name, value] : attributes) DescribeLastEdge(name, value);
}

void GraphBuilder::AddNamed(const ParsedGraph& graph, const std::vector<std::string>& names) {
  std::vector<uint32_t> nodes;
  for (const std::string& name : names) nodes.push_back(Node(name));
  for (const auto& [name, values] : graph.edge_attributes) {
    std::vector<AttributeValue>& own = graph_.edge_attributes[name];
    for (const auto& [edge, text] : values)
      own.push_back({static_cast<uint32_t>(graph_.edges.size() + edge), text});
  }
  if (graph.utility) graph_.utility = graph.utility;
  graph_.text_attributes.insert(graph.text_attributes.begin(), graph.text_attributes.end());
  for (const auto& [name, value] : graph.graph_attributes) SetGraphAttribute(name, value);
  for (const ParsedEdge edge : graph.edges) {
    graph_.edges.push_back(
        {.source = nodes[edge.source], .target = nodes[edge.target], .one_way = edge.one_way});
  }
  for (const auto& [name, values] : graph.attributes) {
    std::vector<AttributeValue>& own = graph_.attributes[name];
    for (const auto& [node, text] : values) own.push_back({nodes[node], text});
  }
}

void GraphBuilder::Absorb(const GraphBuilder& other) {
  // Each would number its buses from 1, and have reactances on its own base.
  if (graph_.utility && other.graph_.utility && options_.flows)
    throw FormatError("a flow is solved on one utility's file at a time");
  if (graph_.utility && other.graph_.utility &&
      graph_.utility->unit != other.graph_.utility->unit && options_.own_supply) {
    throw FormatError("its demand is in " + other.graph_.utility->unit +
                      ", and that of the file before it in " + graph_.utility->unit);
  }
  AddNamed(other.graph_, other.graph_.names);
  for (const std::string& note : other.graph_.notes) Note(note);
  if (modes_.empty()) modes_ = other.modes_;
}

void GraphBuilder::Rename(const std::vector<std::string>& names) {
  const ParsedGraph old = std::exchange(graph_, {.notes = graph_.notes, .columns = graph_.columns});
  by_number_.clear();
  by_name_.clear();
  AddNamed(old, names);
}

void GraphBuilder::Note(std::string note) {
  if (std::ranges::find(graph_.notes, note) == graph_.notes.end()) {
    graph_.notes.push_back(std::move(note));
  }
}

ParsedGraph GraphBuilder::Finish(std::string format) && {
  const int64_t loops = std::ranges::count_if(
      graph_.edges, [](ParsedEdge edge) { return edge.source == edge.target; });
  const int64_t listed = edge_count() - loops;
  const bool keeps_parallel =
      options_.keep_parallel || options_.flows || (options_.own_supply && graph_.utility);
  graph_.directed = options_.keeps_direction();
  graph_.reversed = options_.reverse_edges;
  graph_.separate_links = graph_.directed || options_.flows;
  if (!graph_.separate_links) graph_.link_ids = FindLinkIds(graph_);
  if (options_.flows && !graph_.directed && !graph_.utility && !both_ends_) DoubtOpposites(graph_);
  if (keeps_parallel || options_.edge_attributes || !graph_.edge_attributes.empty()) {
    SettleRepeats(graph_, keeps_parallel);
  } else {
    DropRepeats(graph_);
  }
  if (graph_.separate_links) {
    for (uint32_t i = 0; i < graph_.edges.size(); ++i) graph_.edges[i].position = i;
    graph_.link_ids = FindLinkIds(graph_);
  }
  const int64_t one_way =
      std::ranges::count_if(graph_.edges, [](ParsedEdge edge) { return edge.one_way; });
  if (graph_.directed && one_way == 0 && edge_count() > 0) {
    Note("warning: the file gives its edges no direction, so each leads both ways");
  } else if (graph_.directed) {
    Note(std::string(graph_.reversed ? "directed from target to source" : "directed") +
         (one_way < edge_count()
              ? ", but for " + WithCommas(edge_count() - one_way) + " that lead both ways"
              : ""));
  }
  const int64_t repeats = listed - edge_count() - (both_ends_ ? edge_count() - one_way : 0);
  if (both_ends_ && repeats < 0 && listed > edge_count()) NoteDirection();
  if (loops > 0) Note(Counted(loops, "self-loop") + " dropped");
  if (repeats > 0)
    Note(Counted(repeats, graph_.directed ? "repeated edge" : "repeated or reversed edge") +
         " dropped");
  graph_.loops = loops;
  graph_.repeats = std::max<int64_t>(repeats, 0);
  if (options_.keep_parallel) Note("parallel edges kept");
  graph_.format = std::move(format);
  return std::move(graph_);
}

}  // namespace k2ga::formats
