#pragma once

#include <absl/container/flat_hash_map.h>

#include <string_view>

#include "client/formats/edge_filter.h"
#include "client/formats/parsed_graph.h"

namespace k2ga::formats {

// Collects what a reader finds. Nodes are numbered in the order they first appear.
class GraphBuilder {
 public:
  explicit GraphBuilder(const ReadOptions& options) : options_(options), filter_(options.where) {}

  // The node with this name, which is added if it is new.
  uint32_t Node(std::string_view name);
  [[nodiscard]] std::optional<uint32_t> Find(std::string_view name) const;
  // Adds the nodes named first, first + 1 and so on. `line` is where the count was announced.
  void AddNumbered(int64_t first, int64_t count, int64_t line, bool second_mode = false);

  void AddEdge(uint32_t source, uint32_t target) {
    graph_.edges.push_back(
        {.source = source, .target = target, .one_way = one_way_ && options_.keeps_direction()});
  }
  // Whether the edges from now on lead only from source to target, should direction count. They do
  // at first, as the rows of a list.
  void SetOneWay(bool one_way) { one_way_ = one_way; }
  // Adds the source before the target.
  void AddEdge(std::string_view source, std::string_view target) {
    const uint32_t first = Node(source);
    AddEdge(first, Node(target));
  }

  // Only if --where keeps it.
  void AddEdge(uint32_t source, uint32_t target, const Attributes& attributes);
  // Otherwise a reader need not gather them.
  [[nodiscard]] bool wants_edge_attributes() const {
    return filter_.active() || options_.edge_attributes || options_.link_details;
  }
  void DescribeLastEdge(const std::string& name, std::string_view value);
  void DeclareText(const std::string& attribute) { graph_.text_attributes.insert(attribute); }
  void SetAttributes(uint32_t node, const Attributes& attributes);
  // Where it is set twice, as by two files, the first value stays.
  void SetGraphAttribute(const std::string& name, GraphAttribute value) {
    graph_.graph_attributes.emplace(name, std::move(value));
  }

  // Its links keep all their attributes, and two that are listed in opposite directions are two.
  void SetUtility(Utility utility) { graph_.utility = std::move(utility); }

  // Adds all that another file gave.
  void Absorb(const GraphBuilder& other);
  // One new name for each node. Nodes that get the same name become one.
  void Rename(const std::vector<std::string>& names);

  // Names the nodes by these labels, one for each, if none is empty and no two are the same.
  void PreferLabels(std::vector<std::string> labels);
  // Only if the ids are such as 7 or n7, which a tool made up. Other ids are names already.
  void PreferLabelsToSerials(std::vector<std::string> labels);

  // Makes the graph two-mode, with these words for its two kinds of node.
  void SetModes(std::string first, std::string second) {
    modes_ = {std::move(first), std::move(second)};
  }
  // Until NameModes has run, the name of a node of the second kind starts with this.
  static constexpr char kSecondMode = '\0';
  uint32_t SecondModeNode(std::string_view name) { return Node(kSecondMode + std::string(name)); }
  [[nodiscard]] const std::vector<std::string>& modes() const { return modes_; }

  void SetColumns(size_t source, size_t target) { graph_.columns = {source, target}; }

  // Each note is kept once.
  void Note(std::string note);
  void NoteDirection() {
    if (!options_.keeps_direction()) Note("direction ignored (see --directed)");
  }
  void NoteWeights() { Note("weights ignored"); }
  // The weight is an attribute, and no more.
  void WeighLastEdge(std::string_view weight) {
    NoteWeights();
    DescribeLastEdge("weight", weight);
  }
  // For formats that list each edge from both ends, where that is no repeat worth a note.
  void ExpectBothEnds() { both_ends_ = true; }

  // Drops and counts loops and repeats.
  [[nodiscard]] ParsedGraph Finish(std::string format) &&;

  [[nodiscard]] EdgeFilter& filter() { return filter_; }
  [[nodiscard]] const ReadOptions& options() const { return options_; }
  [[nodiscard]] const std::vector<std::string>& names() const { return graph_.names; }
  [[nodiscard]] const std::vector<ParsedEdge>& edges() const { return graph_.edges; }
  [[nodiscard]] int64_t edge_count() const { return std::ssize(graph_.edges); }

 private:
  uint32_t Append(std::string_view name);
  // Adds the edges and attributes of `graph`, its nodes going by `names`.
  void AddNamed(const ParsedGraph& graph, const std::vector<std::string>& names);

  const ReadOptions& options_;
  EdgeFilter filter_;
  ParsedGraph graph_;
  std::vector<std::string> modes_;
  // Most large files name their nodes by small numbers, which need no hashing. 0 means absent.
  std::vector<uint32_t> by_number_;
  absl::flat_hash_map<std::string, uint32_t> by_name_;
  bool both_ends_ = false;
  bool one_way_ = true;
};

}  // namespace k2ga::formats
