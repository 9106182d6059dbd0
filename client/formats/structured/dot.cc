#include <absl/strings/str_replace.h>

#include <algorithm>

#include "client/formats/readers.h"
#include "client/formats/structured/dot_tokens.h"

namespace k2ga::formats {
namespace {

struct DotHeading {
  bool strict = false;  // An edge that is listed again is the same edge.
  bool directed = false;
  std::string name;
};

// Up to the opening brace. False if that is not how the text starts.
bool TakeDotHeading(DotTokens& tokens, DotHeading& heading) {
  heading.strict = tokens.Take("strict");
  heading.directed = tokens.Take("digraph");
  if (!heading.directed && !tokens.Take("graph")) return false;
  if (tokens.AtName()) heading.name = tokens.TakeName();
  return tokens.At("{");
}

class DotReader {
 public:
  DotReader(std::string_view text, GraphBuilder& builder) : tokens_(text), builder_(builder) {}

  void Read() {
    if (!TakeDotHeading(tokens_, heading_)) tokens_.Fail("expected graph { or digraph {");
    if (heading_.directed) builder_.NoteDirection();
    ReadBlock({});
    tokens_.Take(";");
    if (!tokens_.AtEnd()) tokens_.Fail("more follows the graph; keep one in the file");
    for (const auto& [edge, attributes] : strict_edges_) Add(edge, attributes);
    builder_.PreferLabelsToSerials(std::move(labels_));
  }

 private:
  using Nodes = std::vector<uint32_t>;

  struct Scope {
    Attributes node_defaults;
    Attributes edge_defaults;
    int depth = 0;
  };

  // NOLINTBEGIN(misc-no-recursion): bounded by kMaxNesting.
  // Gives the nodes that it names.
  Nodes ReadBlock(Scope scope) {
    if (++scope.depth > kMaxNesting) tokens_.Fail("subgraphs nest more than 100 deep");
    Nodes members;
    tokens_.Expect("{");
    while (!tokens_.Take("}")) {
      Attributes ignored;
      if (tokens_.Take("node")) {
        ReadAttributes(scope.node_defaults);
      } else if (tokens_.Take("edge")) {
        ReadAttributes(scope.edge_defaults);
      } else if (tokens_.Take("graph")) {
        ReadAttributes(ignored);
      } else if (!tokens_.Take(";")) {
        ReadStatement(scope, members);
      }
    }
    std::ranges::sort(members);
    members.erase(std::unique(members.begin(), members.end()), members.end());
    return members;
  }

  void ReadStatement(const Scope& scope, Nodes& members) {
    std::vector<Nodes> chain;
    do {
      chain.push_back(ReadEnds(scope));
      if (scope.depth > 1) members.insert(members.end(), chain.back().begin(), chain.back().end());
    } while (tokens_.Take("--") || tokens_.Take("->"));
    Attributes attributes;
    ReadAttributes(attributes);
    if (chain.size() == 1) {
      for (const uint32_t node : chain[0]) Describe(node, attributes);
    }
    for (size_t i = 1; i < chain.size(); ++i)
      Join(chain[i - 1], chain[i], attributes, scope.edge_defaults);
  }

  // A subgraph or a list of nodes; none for a setting such as rankdir=LR.
  Nodes ReadEnds(const Scope& scope) {
    if (tokens_.Take("subgraph")) {
      if (tokens_.AtName()) tokens_.TakeName();
      return ReadBlock(scope);
    }
    if (tokens_.At("{")) return ReadBlock(scope);
    Nodes nodes;
    do {
      const std::string name = tokens_.TakeName();
      if (tokens_.Take("=")) {
        tokens_.TakeName();
        break;
      }
      while (tokens_.Take(":")) tokens_.TakeName();  // A port.
      nodes.push_back(builder_.Node(name));
      if (nodes.back() < labels_.size()) continue;
      labels_.emplace_back();
      Describe(nodes.back(), scope.node_defaults);
    } while (tokens_.Take(","));
    return nodes;
  }
  // NOLINTEND(misc-no-recursion)

  void ReadAttributes(Attributes& attributes) {
    while (tokens_.Take("[")) {
      while (!tokens_.Take("]")) {
        const std::string name = tokens_.TakeName();
        attributes[name] = tokens_.Take("=") ? tokens_.TakeName() : "true";
        if (!tokens_.Take(",")) tokens_.Take(";");
      }
    }
  }

  void Describe(uint32_t node, Attributes attributes) {
    // In a label, \N stands for the node's name and \G for the graph's.
    if (const auto label = attributes.find("label"); label != attributes.end()) {
      absl::StrReplaceAll(
          {{R"(\\)", R"(\\)"}, {R"(\N)", builder_.names()[node]}, {R"(\G)", heading_.name}},
          &label->second);
    }
    builder_.SetAttributes(node, attributes);
    for (const char* key : {"name", "label"}) {
      if (const auto label = attributes.find(key); label != attributes.end())
        labels_[node] = label->second;
    }
  }

  void Join(const Nodes& sources, const Nodes& targets, const Attributes& own,
            const Attributes& defaults) {
    Attributes attributes = own;
    attributes.insert(defaults.begin(), defaults.end());
    // Two subgraphs make an edge of each pair, so a short file can ask for very many.
    constexpr int64_t kBytesIfStrict = 128;
    listed_ += std::ssize(sources) * std::ssize(targets);
    if (listed_ > builder_.options().max_bytes /
                      (heading_.strict ? kBytesIfStrict : int64_t{sizeof(ParsedEdge)}))
      tokens_.Fail("its subgraphs expand to more edges than fit into --max-unpacked-size");
    if (attributes.contains("weight")) builder_.NoteWeights();
    if (!builder_.wants_edge_attributes())
      std::erase_if(attributes, [](const auto& each) { return each.first != "dir"; });
    for (const uint32_t source : sources) {
      for (const uint32_t target : targets) {
        heading_.strict ? AddOrUpdate({source, target}, attributes, own)
                        : Add({source, target}, attributes);
      }
    }
  }

  // The attribute `dir` says where the arrowheads are.
  void Add(ParsedEdge edge, const Attributes& attributes) {
    const auto given = attributes.find("dir");
    const std::string way = given != attributes.end() ? given->second
                            : heading_.directed       ? "forward"
                                                      : "none";
    builder_.SetOneWay(way != "both" && way != "none");
    if (way == "back" && builder_.options().keeps_direction()) std::swap(edge.source, edge.target);
    builder_.AddEdge(edge.source, edge.target, attributes);
  }

  // Defaults apply only when the edge is made.
  void AddOrUpdate(ParsedEdge edge, const Attributes& with_defaults, const Attributes& own) {
    const uint64_t key = heading_.directed ? uint64_t{edge.source} << 32 | edge.target : edge.Key();
    const auto [position, added] = strict_positions_.try_emplace(key, strict_edges_.size());
    if (added) {
      strict_edges_.emplace_back(edge, with_defaults);
      return;
    }
    for (const auto& [name, value] : own) strict_edges_[position->second].second[name] = value;
  }

  DotTokens tokens_;
  GraphBuilder& builder_;
  DotHeading heading_;
  std::vector<std::string> labels_;
  int64_t listed_ = 0;
  // A strict graph's edges wait for the end, since a later statement may change their attributes.
  std::vector<std::pair<ParsedEdge, Attributes>> strict_edges_;
  absl::flat_hash_map<uint64_t, size_t> strict_positions_;
};

}  // namespace

bool LooksLikeDot(std::string_view text) try {
  DotTokens tokens(text);
  DotHeading heading;
  // NetworkX would write an edge from the node "graph" as: graph other {}
  return TakeDotHeading(tokens, heading) && tokens.Take("{") && !tokens.At("}");
} catch (const FormatError&) {
  return false;
}

void ReadDot(std::string_view text, GraphBuilder& builder) { DotReader(text, builder).Read(); }

}  // namespace k2ga::formats
