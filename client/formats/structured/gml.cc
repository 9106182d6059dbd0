#include <algorithm>
#include <map>

#include "client/formats/readers.h"
#include "client/formats/structured/entities.h"
#include "client/formats/text.h"

namespace k2ga::formats {
namespace {

// Keys, values and brackets. A string keeps its quotes.
class Tokens {
 public:
  explicit Tokens(std::string_view text) : text_(text) {}

  // Empty at the end.
  std::string_view Next() {
    while (Advance(text_.find_first_not_of(" \t\n", at_)) && text_[at_] == '#') {
      Advance(text_.find('\n', at_));
    }
    if (at_ == text_.size()) return {};
    const size_t start = at_;
    if (text_[at_] == '"') {
      if (!Advance(text_.find('"', at_ + 1))) Fail("a string never closes; the file is cut short");
      ++at_;
    } else if (text_[at_] == '[' || text_[at_] == ']') {
      ++at_;
    } else {
      Advance(text_.find_first_of(" \t\n[]\"", at_));
    }
    return text_.substr(start, at_ - start);
  }

  [[nodiscard]] size_t offset() const { return at_; }
  [[noreturn]] void Fail(const std::string& cause) const { FailAt(at_, cause); }
  [[noreturn]] void FailAt(size_t offset, const std::string& cause) const {
    throw FormatError(LineAt(text_, offset), cause);
  }

 private:
  bool Advance(size_t to) { return (at_ = std::min(to, text_.size())) < text_.size(); }

  std::string_view text_;
  size_t at_ = 0;
};

std::string ValueOf(std::string_view token) {
  return token.starts_with('"') ? DecodeEntities(token.substr(1, token.size() - 2))
                                : std::string(token);
}

class GmlReader {
 public:
  GmlReader(std::string_view text, GraphBuilder& builder) : tokens_(text), builder_(builder) {}

  void Read() {
    builder_.SetOneWay(false);
    for (std::string_view key = tokens_.Next(); !key.empty(); key = tokens_.Next()) {
      if (key == "]") {
        Close();
        continue;
      }
      const std::string_view value = tokens_.Next();
      if (value.empty() || value == "]")
        tokens_.Fail(Quote(key) + " has no value; is the file cut short?");
      if (value == "[") {
        Open(key);
      } else if (InElement()) {
        fields_[key] = value;
      } else if (path_.size() == 3 && path_[2] == "graphics" && (key == "x" || key == "y")) {
        fields_.emplace(key, value);
      } else if (path_.size() == 1 && key == "directed" && value == "1") {
        builder_.NoteDirection();
        builder_.SetOneWay(true);
      } else if (path_.size() == 1 && path_[0] == "graph" && key != "directed" &&
                 key != "multigraph") {
        builder_.SetGraphAttribute(std::string(key), {ValueOf(value), value.starts_with('"')});
      }
    }
    if (!path_.empty()) tokens_.Fail("a [ never closes; the file is cut short");
    for (const PendingEdge& edge : edges_) {
      const uint32_t source = Declared(edge.source, edge.offset);
      builder_.AddEdge(source, Declared(edge.target, edge.offset), edge.attributes);
    }
    builder_.PreferLabels(std::move(labels_));
  }

 private:
  struct PendingEdge {
    std::string_view source;
    std::string_view target;
    size_t offset;
    Attributes attributes;
  };

  [[nodiscard]] bool InElement() const { return path_.size() == 2 && path_[0] == "graph"; }

  void Open(std::string_view key) {
    if (path_.size() == kMaxNesting) tokens_.Fail("lists nest more than 100 deep");
    if (path_.empty() && key == "graph" && ++graphs_ > 1) {
      tokens_.Fail("a second graph begins; keep one in the file");
    }
    path_.push_back(key);
    if (InElement()) fields_.clear();
  }

  void Close() {
    if (path_.empty()) tokens_.Fail("a ] closes nothing");
    if (InElement() && path_[1] == "node") {
      const std::string id = ValueOf(Required("id"));
      if (builder_.Find(id)) tokens_.Fail("two nodes have the id " + Quote(id));
      builder_.SetAttributes(builder_.Node(id), AttributesOfElement());
      labels_.push_back(ValueOf(fields_.contains("label") ? fields_["label"] : fields_["name"]));
    } else if (InElement() && path_[1] == "edge") {
      edges_.push_back({Required("source"), Required("target"), tokens_.offset(),
                        builder_.wants_edge_attributes() ? AttributesOfElement() : Attributes()});
      if (fields_.contains("weight") || fields_.contains("value")) builder_.NoteWeights();
    }
    path_.pop_back();
  }

  [[nodiscard]] Attributes AttributesOfElement() {
    Attributes attributes;
    for (const auto& [key, value] : fields_) {
      if (path_[1] == "edge" && (key == "source" || key == "target") && !builder_.filter().active())
        continue;
      if (value.starts_with('"')) builder_.DeclareText(std::string(key));
      attributes.emplace(key, ValueOf(value));
    }
    return attributes;
  }

  std::string_view Required(const char* key) {
    if (!fields_.contains(key)) tokens_.Fail("this " + std::string(path_[1]) + " has no " + key);
    return fields_[key];
  }

  [[nodiscard]] uint32_t Declared(std::string_view token, size_t offset) const {
    const std::optional<uint32_t> node = builder_.Find(ValueOf(token));
    if (!node)
      tokens_.FailAt(offset,
                     "an edge ends at " + Quote(ValueOf(token)) + ", which is no node's id");
    return *node;
  }

  Tokens tokens_;
  GraphBuilder& builder_;
  Words path_;
  int graphs_ = 0;
  std::map<std::string_view, std::string_view> fields_;
  std::vector<std::string> labels_;
  std::vector<PendingEdge> edges_;
};

}  // namespace

bool LooksLikeGml(std::string_view text) try {
  // A few keys such as Creator may come before the graph.
  constexpr int kLeadingKeys = 10;
  Tokens tokens(text);
  for (int i = 0; i < kLeadingKeys; ++i) {
    const std::string_view key = tokens.Next();
    if (tokens.Next() == "[") return key == "graph";
  }
  return false;
} catch (const FormatError&) {
  return false;
}

void ReadGml(std::string_view text, GraphBuilder& builder) { GmlReader(text, builder).Read(); }

}  // namespace k2ga::formats
