#include <algorithm>
#include <utility>

#include "client/formats/readers.h"
#include "client/formats/text.h"

namespace k2ga::formats {
namespace {

bool NextPajekLine(Lines& lines) {
  while (lines.NextData("%#")) {
    if (!lines.line().starts_with("/*")) return true;
  }
  return false;
}

// Those of a project file that are about something else than the network's nodes and lines.
bool IsSideSection(const std::string& name) {
  const Words names{"*partition", "*vector", "*cluster", "*permutation", "*hierarchy"};
  return std::ranges::find(names, name) != names.end();
}

class PajekReader {
 public:
  PajekReader(std::string_view text, GraphBuilder& builder) : lines_(text), builder_(builder) {}

  void Read() {
    while (NextPajekLine(lines_)) {
      if (!lines_.line().starts_with('*')) {
        ReadLine();
      } else if (!StartSection()) {
        builder_.Note("all from line " + std::to_string(lines_.number()) + " on ignored");
        break;
      }
    }
    CheckMatrix();
    if (nodes_ < 0) lines_.Fail("the file has no *Vertices line");
    builder_.PreferLabels(std::move(labels_));
  }

 private:
  // False where the first network of a project file has ended.
  bool StartSection() {
    CheckMatrix();
    const std::string name = Lower(lines_.words()[0]);
    if (name == "*description") return true;
    // A side section has a *Vertices line of its own.
    if (name == "*vertices" && IsSideSection(section_) && std::exchange(side_begins_, false))
      return true;
    section_ = name == "*links" ? "*edges" : name;
    side_begins_ = IsSideSection(section_);
    if (side_begins_) {
      builder_.Note("partitions and vectors ignored");
      return true;
    }
    if (section_ == "*network") return nodes_ < 0;
    if (section_ == "*vertices") {
      if (nodes_ >= 0) return false;
      nodes_ = lines_.Integer(1, "the node count");
      two_mode_ =
          lines_.words().size() > 2 ? lines_.Integer(2, "the first mode's size", 0, nodes_) : 0;
      builder_.AddNumbered(1, nodes_, lines_.number());
      labels_ = builder_.names();
      return true;
    }
    if (nodes_ < 0) lines_.Fail("*Vertices must come before " + Quote(lines_.words()[0]));
    if (section_.starts_with("*arcs")) builder_.NoteDirection();
    builder_.SetOneWay(!section_.starts_with("*edges"));
    if (!section_.starts_with("*arcs") && !section_.starts_with("*edges") &&
        section_ != "*matrix") {
      lines_.Fail(Quote(lines_.words()[0]) + " is not a Pajek section");
    }
    cells_ = 0;
    return true;
  }

  [[nodiscard]] uint32_t NodeAt(size_t index) const {
    return lines_.Integer(index, "a node", 1, nodes_) - 1;
  }

  void ReadLine() {
    const size_t width = lines_.words().size();
    side_begins_ = false;
    if (IsSideSection(section_)) return;
    if (nodes_ < 0) lines_.Fail("expected *Vertices");
    if (section_ == "*vertices") {
      if (width > 1) labels_[NodeAt(0)] = lines_.words()[1];
      if (const Words& words = lines_.words();
          width > 3 && ToNumber(words[2]) && ToNumber(words[3]))
        builder_.SetAttributes(NodeAt(0),
                               {{"x", std::string(words[2])}, {"y", std::string(words[3])}});
    } else if (section_ == "*matrix") {
      for (size_t i = 0; i < width; ++i, ++cells_) {
        if (cells_ == MatrixCells()) lines_.Fail("more values than the matrix has room for");
        const int64_t columns = nodes_ - two_mode_;
        if (lines_.Number(i) != 0) builder_.AddEdge(cells_ / columns, two_mode_ + cells_ % columns);
      }
    } else if (section_.ends_with("list")) {
      for (size_t i = 1; i < width; ++i) builder_.AddEdge(NodeAt(0), NodeAt(i));
    } else {
      builder_.AddEdge(NodeAt(0), NodeAt(1));
      if (width > 2) builder_.WeighLastEdge(lines_.words()[2]);
    }
  }

  [[nodiscard]] int64_t MatrixCells() const {
    return two_mode_ > 0 ? two_mode_ * (nodes_ - two_mode_) : nodes_ * nodes_;
  }

  void CheckMatrix() const {
    if (section_ == "*matrix") lines_.ExpectCount(cells_, MatrixCells(), "matrix value");
  }

  Lines lines_;
  GraphBuilder& builder_;
  std::string section_;
  bool side_begins_ = false;
  int64_t nodes_ = -1;
  int64_t two_mode_ = 0;  // In a two-mode network, the nodes of the first kind.
  int64_t cells_ = 0;
  std::vector<std::string> labels_;
};

}  // namespace

bool LooksLikePajek(std::string_view text) {
  Lines lines(text);
  if (!NextPajekLine(lines)) return false;
  const std::string first = Lower(lines.words()[0]);
  return first == "*vertices" || first == "*network" || first == "*description" ||
         IsSideSection(first);
}

void ReadPajek(std::string_view text, GraphBuilder& builder) { PajekReader(text, builder).Read(); }

}  // namespace k2ga::formats
