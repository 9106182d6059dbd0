#include <algorithm>
#include <nlohmann/json.hpp>

#include "client/formats/readers.h"
#include "client/formats/text.h"

namespace k2ga::formats {
namespace {

using Json = nlohmann::json;

// Python writes NaN and Infinity, which JSON lacks. They become null. Also bounds the nesting.
std::string WithoutNonNumbers(std::string_view text) {
  std::string strict;
  bool quoted = false;
  int depth = 0;
  for (size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (!quoted && (c == 'N' || c == 'I' || c == '-')) {
      const Words words{"NaN", "Infinity", "-Infinity"};
      const auto word =
          std::ranges::find_if(words, [&](auto each) { return text.substr(at).starts_with(each); });
      if (word != words.end()) {
        strict += "null";
        at += word->size() - 1;
        continue;
      }
    }
    strict += c;
    if (quoted && c == '\\' && at + 1 < text.size()) strict += text[++at];
    if (c == '"') quoted = !quoted;
    if (!quoted) depth += c == '[' || c == '{' ? 1 : c == ']' || c == '}' ? -1 : 0;
    if (depth > kMaxNesting) throw FormatError(LineAt(text, at), "values nest more than 100 deep");
  }
  return strict;
}

// The first of these members that there is; else null.
const Json& MemberOf(const Json& object, std::initializer_list<const char*> names) {
  static const Json kNone;
  for (const char* name : names) {
    if (const auto found = object.find(name); found != object.end() && !found->is_null())
      return *found;
  }
  return kNone;
}

std::string TextOf(const Json& value) {
  if (value.is_null()) return "";
  std::string text = value.is_string() ? value.get<std::string>() : value.dump();
  if (text.find('\0') != std::string::npos)
    throw FormatError("the text " + Quote(text) + " holds a zero byte");
  return text;
}

// Cytoscape keeps an element's fields in "data".
const Json& FieldsOf(const Json& element) {
  const Json& data = MemberOf(element, {"data"});
  return data.is_object() && MemberOf(element, {"id", "source"}).is_null() ? data : element;
}

Attributes AttributesOfObject(const Json& fields, GraphBuilder& builder) {
  Attributes attributes;
  for (const Json* object : {&MemberOf(fields, {"attributes", "metadata", "data"}), &fields}) {
    if (!object->is_object()) continue;
    for (const auto& [name, value] : object->items()) {
      if (value.is_string()) builder.DeclareText(name);
      if (!value.is_object()) attributes[name] = TextOf(value);
    }
  }
  return attributes;
}

class JsonGraphReader {
 public:
  explicit JsonGraphReader(GraphBuilder& builder) : builder_(builder) {}

  void Read(const Json& root) {
    const Json* graph = &root;
    if (const Json& inner = MemberOf(root, {"elements", "graph"});
        !root.contains("nodes") && inner.is_structured())
      graph = &inner;
    // Only a graph that says so is undirected: in the JSON Graph Format, D3 and Cytoscape, an edge
    // leads from its source to its target. Graphology has the kind among its options.
    const Json& directed = MemberOf(root.contains("directed") ? root : *graph, {"directed"});
    one_way_ = directed != false && MemberOf(MemberOf(root, {"options"}), {"type"}) != "undirected";
    if (directed == true) builder_.NoteDirection();
    // Beside the elements, node-link data describes the graph in "graph", and Cytoscape in "data".
    if (const Json& own = MemberOf(root, {graph == &root ? "graph" : "data"}); own.is_object()) {
      for (const auto& [name, value] : own.items()) {
        if (value.is_object() || value.is_null()) continue;
        builder_.SetGraphAttribute(
            name, {value.is_string() ? value.get<std::string>() : value.dump(), value.is_string()});
      }
    }
    if (graph->is_array()) {
      for (const Json& element : *graph)
        (EndOf(FieldsOf(element), 0).is_null() ? nodes_ : edges_).push_back(&element);
      if (edges_.empty()) RefuseShape(root);
    } else {
      const Json& edges = MemberOf(*graph, {"links", "edges"});
      if (!edges.is_array()) RefuseShape(root);
      for (const Json& edge : edges) edges_.push_back(&edge);
      const Json& nodes = MemberOf(*graph, {"nodes"});
      for (const auto& [id, node] : nodes.items()) {
        if (nodes.is_object()) AddNode(id, node);
        if (nodes.is_array()) nodes_.push_back(&node);
      }
    }
    for (const Json* node : nodes_) ReadNode(*node);
    ReadEdges();
    if (cytoscape_) builder_.PreferLabelsToSerials(std::move(labels_));
  }

 private:
  [[noreturn]] static void RefuseShape(const Json& root) {
    if (MemberOf(root, {"type"}) == "FeatureCollection")
      throw FormatError("this is GeoJSON, which names no nodes; export a table of edges");
    if (const Json& message = MemberOf(root, {"message", "error", "detail"}); !message.is_null())
      throw FormatError("this is the error message " + Quote(TextOf(message)) +
                        " and no graph; did a download fail?");
    throw FormatError(
        "this JSON is neither node-link data, with nodes and links or edges, nor Cytoscape's "
        "elements");
  }

  static const Json& EndOf(const Json& edge, size_t end) {
    if (edge.is_array() && edge.size() == 2) return edge[end];
    const Json& value =
        end == 0 ? MemberOf(edge, {"source", "from"}) : MemberOf(edge, {"target", "to"});
    return value.is_object() ? MemberOf(value, {"id"}) : value;
  }

  void ReadNode(const Json& element) {
    const Json& fields = FieldsOf(element);
    cytoscape_ |= &fields != &element;
    const Json& id = fields.is_object() ? MemberOf(fields, {"id", "key", "name", "label"}) : fields;
    numbered_ |= id.is_number();
    AddNode(id.is_null() ? std::to_string(labels_.size()) : TextOf(id), fields);
    if (const Json& place = MemberOf(element, {"position"}); place.is_object())
      builder_.SetAttributes(labels_.size() - 1, AttributesOfObject(place, builder_));
  }

  void AddNode(const std::string& id, const Json& fields) {
    if (builder_.Find(TextOf(id))) throw FormatError("two nodes have the id " + Quote(id));
    builder_.SetAttributes(builder_.Node(id), AttributesOfObject(fields, builder_));
    labels_.push_back(TextOf(MemberOf(fields, {"name", "label"})));
  }

  void ReadEdges() {
    // D3's links give positions in the list of nodes, where those have no numbers of their own.
    const auto is_position = [&](const Json& end) {
      return end.is_number_unsigned() && end.get<uint64_t>() < labels_.size();
    };
    const auto all_ends = [&](const auto& test) {
      return std::ranges::all_of(edges_, [&](const Json* edge) {
        return test(EndOf(FieldsOf(*edge), 0)) && test(EndOf(FieldsOf(*edge), 1));
      });
    };
    const bool by_position = !numbered_ && all_ends(is_position) && !all_ends([&](const Json& end) {
      return builder_.Find(TextOf(end)).has_value();
    });
    for (size_t i = 0; i < edges_.size(); ++i) {
      const Json& fields = FieldsOf(*edges_[i]);
      const auto node = [&](size_t which) -> uint32_t {
        const Json& end = EndOf(fields, which);
        if (end.is_null())
          throw FormatError("edge " + std::to_string(i + 1) + " lacks its source or target");
        if (by_position) return end.get<uint32_t>();
        if (labels_.empty() || builder_.Find(TextOf(end))) return builder_.Node(TextOf(end));
        throw FormatError("an edge ends at " + Quote(TextOf(end)) + ", which is no node's id");
      };
      const uint32_t source = node(0);
      const Json& own = MemberOf(fields, {"directed"});
      builder_.SetOneWay(own.is_boolean() ? own == true
                                          : one_way_ && MemberOf(fields, {"undirected"}) != true);
      builder_.AddEdge(
          source, node(1),
          builder_.wants_edge_attributes() ? AttributesOfObject(fields, builder_) : Attributes());
      if (fields.contains("weight")) builder_.NoteWeights();
    }
  }

  GraphBuilder& builder_;
  std::vector<const Json*> nodes_;
  std::vector<const Json*> edges_;
  std::vector<std::string> labels_;  // One for each node that is declared.
  bool numbered_ = false;
  bool one_way_ = true;
  bool cytoscape_ = false;
};

// Whether a whole value ends before `offset`, and another object or array starts there.
bool StartsSecondValue(std::string_view text, size_t offset) {
  return offset < text.size() && (text[offset] == '{' || text[offset] == '[') &&
         Json::accept(text.substr(0, offset));
}

}  // namespace

void ReadJsonGraph(std::string_view text, GraphBuilder& builder) {
  const std::string strict = WithoutNonNumbers(text);
  try {
    JsonGraphReader(builder).Read(Json::parse(strict));
  } catch (const Json::parse_error& error) {
    if (StartsSecondValue(strict, error.byte - 1)) {
      throw FormatError(LineAt(strict, error.byte - 1),
                        "this is JSON Lines, one JSON value after another, which is not read; "
                        "export the edges as CSV, or the graph as GraphML. If each value is an "
                        "edge with a source and a target, `jq -s .` makes them one array, which "
                        "is read");
    }
    throw FormatError(LineAt(strict, error.byte), "the JSON is malformed or cut short");
  } catch (const Json::out_of_range&) {
    throw FormatError("the JSON holds a number that is too large");
  }
}

}  // namespace k2ga::formats
