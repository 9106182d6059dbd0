#include "client/app/report/names.h"

#include <absl/strings/str_join.h>

#include <set>

#include "client/app/lists.h"
#include "client/formats/text.h"

namespace k2ga::app {

bool IsLabelAttribute(std::string_view name) {
  return formats::Lower(name) == "label" || formats::Lower(name) == "name";
}

Names::Names(std::shared_ptr<const formats::ParsedGraph> graph) : graph_(std::move(graph)) {
  if (!graph_) return;
  links_ = std::make_shared<const formats::LinkIndex>(*graph_);
  for (const auto& [name, values] : graph_->attributes) {
    if (!IsLabelAttribute(name) || !labels_.empty()) continue;
    for (const auto& [node, label] : values) {
      if (label != graph_->names[node]) labels_[node] = &label;
    }
  }
  for (const formats::ParsedEdge edge : graph_->edges) {
    if (graph_->directed && !edge.one_way) two_way_.insert(edge.Key());
  }
  if (!graph_->keeps_parallel || graph_->separate_links) return;
  for (const formats::ParsedEdge edge : graph_->edges) {
    const auto [entry, first] = parallels_.try_emplace(edge.Key(), 0);
    entry->second += first ? 0 : 1;
  }
  absl::erase_if(parallels_, [](const auto& entry) { return entry.second == 0; });
}

const std::string& Names::ShortNode(uint32_t node) const {
  const auto label = labels_.find(node);
  return label == labels_.end() ? graph_->names.at(node) : *label->second;
}

std::string Names::Node(uint32_t node) const {
  return ShortNode(node) + (labels_.contains(node) ? " (" + graph_->names[node] + ")" : "");
}

std::string Names::Ends(formats::ParsedEdge edge) const {
  return ShortNode(edge.source) + Dash(edge) + ShortNode(edge.target);
}

std::string Names::ShortLink(formats::ParsedEdge edge) const {
  std::vector<std::string> names;
  for (const formats::LinkId* const link : links_->Between(edge))
    names.push_back((link->kind.empty() ? "" : link->kind + ' ') + link->id);
  return names.empty() ? Ends(edge) : absl::StrJoin(names, " + ");
}

std::string Names::Link(formats::ParsedEdge edge) const {
  if (links_->Between(edge).empty()) return Node(edge.source) + Dash(edge) + Node(edge.target);
  return ShortLink(edge) + " (" + Ends(edge) + ")";
}

std::vector<std::string> Names::Of(const v1::NodeList& nodes) const {
  if (!graph_) return NamesOf(nodes, nullptr);
  std::vector<std::string> names;
  for (const uint32_t node : IndicesOf(nodes, *graph_)) names.push_back(Node(node));
  return names;
}

std::vector<std::string> Names::Of(const v1::EdgeList& edges) const {
  std::vector<std::string> names;
  if (graph_) {
    for (const formats::ParsedEdge edge : EdgesOf(edges, *graph_)) names.push_back(Link(edge));
    return names;
  }
  names = NamesOf(edges.sources(), nullptr);
  size_t position = 0;
  for (const std::string& target : NamesOf(edges.targets(), nullptr))
    names.at(position++) += " -- " + target;
  return names;
}

std::vector<std::vector<std::string>> Names::IdsOf(const v1::EdgeList& edges) const {
  std::vector<std::vector<std::string>> ids;
  if (!graph_ || graph_->link_ids.empty()) return ids;
  for (const formats::ParsedEdge edge : EdgesOf(edges, *graph_)) {
    ids.emplace_back();
    for (const formats::LinkId* const link : links_->Between(edge)) ids.back().push_back(link->id);
  }
  return ids;
}

std::string Names::Noun(bool of_edges) const {
  if (!of_edges) return "node";
  return graph_ && graph_->utility ? "link" : "edge";
}

std::string Names::Count(const v1::Solution& solution) const {
  int64_t count = CountOf(solution);
  std::set<std::string> kinds;
  if (graph_) {
    for (const formats::ParsedEdge edge : EdgesOf(solution.edges(), *graph_)) {
      if (const auto more = parallels_.find(edge.Key()); more != parallels_.end())
        count += more->second;
      for (const formats::LinkId* const link : links_->Between(edge)) kinds.insert(link->kind);
      // Parallel pipes that were merged are one link, but not one pipe.
      if (!graph_->keeps_parallel && links_->Between(edge).size() > 1) kinds.insert("");
    }
  }
  const bool alike = kinds.size() == 1 && !kinds.begin()->empty();
  return formats::Counted(count, alike ? *kinds.begin() : Noun(solution.has_edges()));
}

}  // namespace k2ga::app
