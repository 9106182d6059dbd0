#include <algorithm>
#include <map>
#include <set>

#include "client/formats/bytes/decode.h"
#include "client/formats/readers.h"
#include "client/formats/text.h"
#include "client/formats/xml.h"

namespace k2ga::formats {
namespace {

pugi::xml_node GeometryOf(const pugi::xml_node& node) {
  for (const pugi::xml_node& data : node.children()) {
    if (const pugi::xml_node found = ChildNamed(data.first_child(), "Geometry")) return found;
  }
  return {};
}

// An edge may say so itself, and otherwise the graph that holds it does. Where neither does, it is
// undirected.
bool IsOneWay(const pugi::xml_node& edge) {
  for (pugi::xml_node element = edge; !element.empty(); element = element.parent()) {
    if (const pugi::xml_attribute flag = element.attribute("directed")) return flag.as_bool();
    for (const char* name : {"type", "edgedefault", "defaultedgetype"}) {
      const std::string_view kind = element.attribute(name).value();
      if (kind == "directed" || kind == "undirected" || kind == "mutual") return kind == "directed";
    }
  }
  return false;
}

// GraphML, GEXF and XGMML all have node elements with an id, and edges with a source and a target.
class XmlGraphReader {
 public:
  XmlGraphReader(std::string_view text, GraphBuilder& builder) : text_(text), builder_(builder) {}

  void Read() {
    pugi::xml_document document;
    // pugixml expands no entities of a document's own and fetches nothing.
    const pugi::xml_parse_result parsed =
        document.load_buffer(text_.data(), text_.size(), pugi::parse_default, pugi::encoding_utf8);
    if (!parsed) {
      throw FormatError(LineAt(text_, parsed.offset),
                        "the XML is malformed or cut short: " + Lower(parsed.description()));
    }
    const pugi::xml_node root = document.document_element();
    if (LocalName(root) != "graphml" && LocalName(root) != "gexf" && LocalName(root) != "graph") {
      Fail(root, "the root element is " + Quote(root.name()) + "; expected graphml, gexf or graph");
    }
    Visit(root, 0);
    for (const pugi::xml_node& edge : edges_) {
      const uint32_t source = End(edge, "source");
      const bool one_way = IsOneWay(edge);
      if (one_way) builder_.NoteDirection();
      builder_.SetOneWay(one_way);
      builder_.AddEdge(source, End(edge, "target"),
                       builder_.wants_edge_attributes() ? AttributesOf(edge) : Attributes());
    }
    builder_.PreferLabelsToSerials(std::move(labels_));
  }

 private:
  [[noreturn]] void Fail(const pugi::xml_node& element, const std::string& cause) const {
    throw FormatError(LineAt(text_, std::max<ptrdiff_t>(0, element.offset_debug())), cause);
  }

  // NOLINTNEXTLINE(misc-no-recursion): bounded by kMaxNesting.
  void Visit(const pugi::xml_node& parent, int depth) {
    if (depth > kMaxNesting) Fail(parent, "elements nest more than 100 deep");
    for (const pugi::xml_node& element : parent.children()) {
      const std::string_view name = LocalName(element);
      if (name == "key") ReadKey(element);
      if (name == "attributes") {
        for (const pugi::xml_node& each : element.children())
          Declare(each, each.attribute("title").value(), element.attribute("class").value());
      }
      if (name == "graph") ReadGraph(element, depth);
      if (name == "node") ReadNode(element);
      if (name == "edge") ReadEdge(element);
      if (name == "hyperedge") Fail(element, "hyperedges are not supported; write them as edges");
      if (name == "graph" || name == "node" || name == "nodes" || name == "edge" ||
          name == "edges") {
        Visit(element, depth + 1);
      }
    }
  }

  void ReadKey(const pugi::xml_node& key) {
    const std::string name = Lower(key.attribute("attr.name").value());
    if (name == "name" || name == "label") label_keys_.insert(key.attribute("id").value());
    if (name == "weight") builder_.NoteWeights();
    keys_[key.attribute("id").value()] = key;
    Declare(key, key.attribute("attr.name").value(), key.attribute("for").as_string("all"));
  }

  void Declare(const pugi::xml_node& declaration, const std::string& name, std::string_view of) {
    for (const std::string kind : {"node", "edge"}) {
      if (name.empty() || (of != kind && of != "all")) continue;
      if (declaration.attribute("attr.type").as_string(declaration.attribute("type").value()) ==
          std::string_view("string"))
        builder_.DeclareText(name);
      attribute_names_[{kind, declaration.attribute("id").value()}] = name;
      if (const pugi::xml_node value = ChildNamed(declaration, "default"))
        defaults_[kind][name] = Trim(value.text().get());
    }
  }

  [[nodiscard]] Attributes AttributesOf(const pugi::xml_node& element) {
    const std::string kind(LocalName(element));
    Attributes attributes = defaults_[kind];
    const auto set = [&](const char* id, const char* value) {
      if (const auto name = attribute_names_.find({kind, id}); name != attribute_names_.end())
        attributes[name->second] = Trim(value);
    };
    for (const char* name : {"weight", "label"}) {
      if (!element.attribute(name).empty()) attributes[name] = element.attribute(name).value();
    }
    // An id such as e7 is one that a tool made up.
    if (const std::string id = element.attribute("id").value();
        kind == "edge" && id.find_first_not_of("en:0123456789") != std::string::npos)
      attributes["id"] = id;
    for (const pugi::xml_node& child : element.children()) {
      if (LocalName(child) == "data") set(child.attribute("key").value(), child.text().get());
      if (LocalName(child) == "att")
        attributes[child.attribute("name").value()] = child.attribute("value").value();
    }
    // As GEXF, XGMML and yEd have a node's place.
    for (const pugi::xml_node& place :
         {ChildNamed(element, "position"), ChildNamed(element, "graphics"), GeometryOf(element)}) {
      for (const char* axis : {"x", "y"}) {
        if (!place.attribute(axis).empty()) attributes.emplace(axis, place.attribute(axis).value());
      }
    }
    for (const pugi::xml_node& value : ChildNamed(element, "attvalues").children())
      set(value.attribute("for").as_string(value.attribute("id").value()),
          value.attribute("value").value());
    return attributes;
  }

  void ReadGraph(const pugi::xml_node& graph, int depth) {
    if (depth == 0 && ++graphs_ > 1) Fail(graph, "a second graph begins; keep one in the file");
    if (depth > 0) builder_.Note("nested graphs flattened");
    if (depth == 0) ReadGraphAttributes(graph);
  }

  // GraphML has them as data, and GEXF has only a name.
  void ReadGraphAttributes(const pugi::xml_node& graph) {
    for (const pugi::xml_node& data : graph.children()) {
      const auto key = keys_.find(data.attribute("key").value());
      if (LocalName(data) != "data" || key == keys_.end()) continue;
      const std::string_view type = key->second.attribute("attr.type").as_string("string");
      builder_.SetGraphAttribute(key->second.attribute("attr.name").value(),
                                 {std::string(Trim(data.text().get())), type == "string"});
    }
    if (const pugi::xml_attribute name = graph.attribute("name"))
      builder_.SetGraphAttribute("name", {name.value(), true});
  }

  void ReadNode(const pugi::xml_node& node) {
    const std::string_view id = Required(node, "id");
    if (builder_.Find(id)) Fail(node, "two nodes have the id " + Quote(id));
    builder_.SetAttributes(builder_.Node(id), AttributesOf(node));
    std::string label = node.attribute("label").value();
    for (const pugi::xml_node& data : node.children()) {
      if (!label.empty()) break;
      if (label_keys_.contains(data.attribute("key").value())) label = data.text().get();
      // yEd keeps it in the node's drawing.
      const auto is_label = [](const pugi::xml_node& inner) {
        return LocalName(inner) == "NodeLabel";
      };
      if (label.empty()) label = data.first_child().find_child(is_label).text().get();
    }
    labels_.push_back(Checked(node, label));
  }

  void ReadEdge(const pugi::xml_node& edge) {
    edges_.push_back(edge);
    if (!edge.attribute("weight").empty()) builder_.NoteWeights();
  }

  [[nodiscard]] std::string_view Required(const pugi::xml_node& element, const char* name) const {
    const pugi::xml_attribute attribute = element.attribute(name);
    if (attribute.empty())
      Fail(element, "this " + std::string(LocalName(element)) + " has no " + name);
    return Checked<std::string_view>(element, attribute.value());
  }

  // A character reference can stand for what is no character.
  template <typename Text>
  [[nodiscard]] Text Checked(const pugi::xml_node& element, Text text) const {
    if (!IsUtf8(text)) Fail(element, "a character reference names no character");
    return text;
  }

  [[nodiscard]] uint32_t End(const pugi::xml_node& edge, const char* name) const {
    const std::string_view id = Required(edge, name);
    const std::optional<uint32_t> node = builder_.Find(id);
    if (!node) Fail(edge, "an edge ends at " + Quote(id) + ", which is no node's id");
    return *node;
  }

  std::string_view text_;
  GraphBuilder& builder_;
  int graphs_ = 0;
  std::map<std::string, pugi::xml_node> keys_;  // GraphML's declarations, by id.
  std::set<std::string> label_keys_;
  // By "node" or "edge", and for the names also by id.
  std::map<std::pair<std::string, std::string>, std::string> attribute_names_;
  std::map<std::string, Attributes> defaults_;
  std::vector<std::string> labels_;
  std::vector<pugi::xml_node> edges_;
};

}  // namespace

void ReadXmlGraph(std::string_view text, GraphBuilder& builder) {
  XmlGraphReader(text, builder).Read();
}

}  // namespace k2ga::formats
