#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <tuple>
#include <vector>

namespace k2ga::formats {

// What the flags of the same names say. Whatever is left empty is worked out from the file.
struct ReadOptions {
  std::string format;
  std::string encoding;
  std::string delimiter;
  // A header's name, or a position from 1.
  std::string source_column;
  std::string target_column;
  std::optional<bool> header;
  // Whether lines that start with # or % are comments.
  std::optional<bool> comments;
  // Whether a row with one name is an isolated node, and no error.
  bool lone_nodes = false;
  int64_t max_bytes = int64_t{4} << 30;  // After unpacking.
  int64_t max_nodes = 50'000'000;
  // Whether the two ends of an edge are nodes of different kinds, even where their names are equal.
  bool two_mode = false;
  // Conditions such as score>=700, which an edge must all meet.
  std::vector<std::string> where;
  std::string member;       // Of an archive or a workbook.
  std::string node_column;  // Of the node table or the cost file.
  // Whether an edge that is listed again is a parallel one, and no repeat to drop.
  bool keep_parallel = false;
  // Whether to leave out a TNTP file's zones and their connectors.
  bool drop_zones = false;
  // Whether to gather the edges' attributes, which takes time and memory.
  bool edge_attributes = false;
  // Whether to gather at least those that name the links or give their shapes.
  bool link_details = false;
  // Whether a utility's file is to give its own supply. Its parallel links are then kept.
  bool own_supply = false;
  // Whether an edge leads only from its source to its target, where its format says so. The second
  // turns them all, and implies the first.
  bool directed = false;
  bool reverse_edges = false;
  // Whether capacities count. Every parallel link is then one by itself, and a grid's file gives
  // the attributes supply, capacity and reactance.
  bool flows = false;
  // Which of how many files this is, from 0, so that advice can be pasted as it stands.
  std::pair<size_t, size_t> entry{0, 1};

  [[nodiscard]] bool keeps_direction() const { return directed || reverse_edges; }
};

// A file that has been read. Without a name, there is none.
struct InputFile {
  std::string name;
  std::string bytes;
  std::string member;                           // As in ReadOptions, for this file alone.
  int64_t max_bytes = ReadOptions().max_bytes;  // Likewise, for a file that is not the graph.
  // Whether there is no such file, and the name is itself a list: see typed_lists.h.
  bool typed = false;
};

struct AttributeValue {
  uint32_t owner;  // The position of a node or an edge.
  std::string text;
};

// By the name of an attribute or column. A later value overrules.
using AttributeTable = std::map<std::string, std::vector<AttributeValue>>;

// A value that describes the graph as a whole, such as its name or its coordinate system.
struct GraphAttribute {
  std::string text;
  bool declared_text = false;  // Whether the file declares it to be text, however it looks.
};

// It unpacks as its two ends.
struct ParsedEdge {
  static constexpr uint32_t kByEnds = (1U << 31) - 1;

  uint32_t source;
  uint32_t target;
  // Where a graph has `separate_links`: its place among the edges that the server was given.
  uint32_t position : 31 = kByEnds;
  bool one_way : 1 = false;

  // The same in both directions.
  [[nodiscard]] uint64_t EndsKey() const {
    return uint64_t{std::min(source, target)} << 32 | std::max(source, target);
  }
  // The same for all edges that are removed together.
  [[nodiscard]] uint64_t Key() const {
    return position == kByEnds ? EndsKey() : uint64_t{1} << 63 | position;
  }

  template <size_t kEnd>
  [[nodiscard]] uint32_t get() const {
    return kEnd == 0 ? source : target;
  }
};

// A link as its file names it.
struct LinkId {
  ParsedEdge edge;
  std::string id;
  std::string kind;  // Such as "pipe", or empty.
};

// What the file of a water network or a power grid says of supply.
struct Utility {
  std::string link;      // What it calls one.
  std::string demand;    // The node attribute that holds it...
  std::string unit;      // ...in this unit.
  std::string left_out;  // What decides in truth whether a node is supplied, beside a path.
  // The node attribute that tells a source: one of `source_kinds`, or a number above zero.
  std::string feed;
  std::vector<std::string> source_kinds;
  // If it has these for a flow: a sentence on how each is taken.
  struct FlowRules {
    std::string supplies, capacities, reactances;
  } flow_rules;
  bool computed = false;  // Whether it goes on to change its tables with code, which is not run.
};

// A graph, simple unless parallel edges or direction are kept. The names are distinct, valid UTF-8,
// and spelled as in the file but for what node_names.h says.
struct ParsedGraph {
  std::vector<std::string> names;
  std::vector<ParsedEdge> edges;
  std::string format;
  // What was dropped, ignored or assumed.
  std::vector<std::string> notes;
  AttributeTable attributes;
  AttributeTable edge_attributes;  // Only on request.
  std::map<std::string, GraphAttribute> graph_attributes;
  // Of every listed link that has one, repeats included, if its attributes were gathered.
  std::vector<LinkId> link_ids;
  std::optional<Utility> utility;
  // The attributes that the file declares to be text, however they look.
  std::set<std::string> text_attributes;
  // The edge attributes in which a repeat that was dropped differs.
  std::set<std::string> disputed_attributes;
  bool keeps_parallel = false;
  bool directed = false;
  bool reversed = false;  // Whether each edge is to be followed from its target to its source.
  // Whether two nodes may have several links that are removed one by one, as with direction or
  // capacities. Each edge then has its position.
  bool separate_links = false;
  // The listed edges that were dropped, for either reason.
  int64_t loops = 0;
  int64_t repeats = 0;
  // If it was one table, the positions of its source and target, from 0.
  std::vector<size_t> columns;

  // All of the above in one line.
  [[nodiscard]] std::string Summary() const;
};

}  // namespace k2ga::formats

template <>
struct std::tuple_size<k2ga::formats::ParsedEdge> : std::integral_constant<size_t, 2> {};
template <size_t kEnd>
struct std::tuple_element<kEnd, k2ga::formats::ParsedEdge> : std::type_identity<uint32_t> {};
