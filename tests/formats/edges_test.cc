#include <absl/strings/str_join.h>
#include <gtest/gtest.h>

#include <cmath>

#include "client/formats/nodes/edge_files.h"
#include "client/formats/nodes/positions.h"
#include "client/formats/read_graph.h"
#include "client/formats/writers/lists.h"

namespace k2ga::formats {
namespace {

const ParsedGraph kRoads{{"a", "b", "New York", "#7", "007"}, {{0, 1}, {1, 2}, {3, 2}, {4, 3}}};

std::string Ends(const ParsedGraph& graph, std::span<const ParsedEdge> edges) {
  return absl::StrJoin(edges, "|", [&](std::string* text, ParsedEdge edge) {
    *text += graph.names[edge.source] + "-" + graph.names[edge.target];
  });
}

std::string Listing(const std::string& text) {
  const auto edges = ReadEdgeList({"f", text}, kRoads);
  return edges.ok() ? Ends(kRoads, *edges) : std::string(edges.status().message());
}

TEST(EdgeFiles, TakeTwoNamesARowOrATableThatHasThem) {
  for (const char* text :
       {"b a\n\"New York\" b\n", "from,to\nb,a\nNew York,b\n", "# kept\nb\ta\nNew York\tb",
        "line;kv;here;there\nL1;220;b;a\nL2;380;New York;b\n"}) {
    EXPECT_EQ(Listing(text), "b-a|New York-b") << text;
  }
  EXPECT_EQ(Listing(""), "");
}

TEST(EdgeFiles, NameWhatIsNoEdge) {
  EXPECT_EQ(Listing("a,b\na,007\n"), R"(f: line 2: "a" -- "007" is not an edge of the graph)");
  EXPECT_EQ(Listing("Aa,Bb\na,b\n"), R"(f: line 1: "Aa" is not a node of the graph)");
  EXPECT_EQ(Listing("a\nb\n"), R"(f: line 1: expected the two ends of an edge, and found "a")");
  EXPECT_NE(Listing("a b 007\n").find("expected two names"), std::string::npos);
}

TEST(EdgeFiles, ReadBackWhatTheWritersWrite) {
  for (const ParsedEdge edge : kRoads.edges) {
    const std::vector<Removed> removed{
        {{kRoads.names[edge.source], kRoads.names[edge.target]}, 2.5}};
    EXPECT_EQ(Listing(WriteList(removed)), Ends(kRoads, std::array{edge}));
    EXPECT_EQ(Listing(WriteCsv(removed, true)), Ends(kRoads, std::array{edge}));
  }
}

TEST(ParallelEdges, AreKeptOnRequestUnlessAllAreListedBothWays) {
  const auto read = [](const std::string& text) {
    const ParsedGraph graph = *ReadGraph("source,target\n" + text, "f", {.keep_parallel = true});
    return Ends(graph, graph.edges);
  };
  EXPECT_EQ(read("a,b\nb,a\nb,c\nc,c\n"), "a-b|b-a|b-c");
  EXPECT_EQ(read("a,b\na,b\nb,c\nb,a\nc,b\nb,a\n"), "a-b|a-b|b-c");
}

TEST(ParallelEdges, GiveNoCostWhereADroppedOneDiffers) {
  const std::string text = "source,target,km\na,b,2\nb,a,3\nb,c,4\n";
  EXPECT_NE(
      EdgeCostsFromAttribute({.amount = "km"}, *ReadGraph(text, "f", {.edge_attributes = true}))
          .status()
          .message()
          .find("--keep-parallel"),
      std::string::npos);
  const auto kept = ReadGraph(text, "f", {.keep_parallel = true, .edge_attributes = true});
  EXPECT_EQ(EdgeCostsFromAttribute({.amount = "km"}, *kept)->at(1).cost, 3);
}

TEST(Positions, ComeFromEachFormatThatHasThem) {
  for (
      const char* text : {
          "graph [ node [ id 1 graphics [ x 1.5 y -2 ] ] node [ id 2 ] ]",
          "graph [ node [ id 1 Longitude 1.5 Latitude -2 ] node [ id 2 Latitude 4 ] ]",
          "graph { a [pos=\"1.5,-2!\"]; a -- b }",
          "*Vertices 2\n1 \"a\" 1.5 -2 0.5\n2 \"b\"\n*Edges\n1 2\n",
          "[JUNCTIONS]\nJ1\nJ2\n[PIPES]\nP J1 J2\n[COORDINATES]\nJ1 1.5 -2\n",
          R"({"nodes": [{"id": "a", "pos": [1.5, -2]}, {"id": "b"}], "links": []})",
          R"({"elements": {"nodes": [{"data": {"id": "a"}, "position": {"x": 1.5, "y": -2}}, {"data": {"id": "b"}}], "edges": []}})",
          R"(<gexf><graph><nodes><node id="a"><viz:position x="1.5" y="-2"/></node><node id="b"/></nodes></graph></gexf>)",
      }) {
    const std::optional<Positions> found = FindPositions(*ReadGraph(text, "f", {}));
    EXPECT_TRUE(found && found->x[0] == 1.5 && found->y[0] == -2 && std::isnan(found->y[1]))
        << text;
  }
  EXPECT_FALSE(FindPositions(kRoads));
}

}  // namespace
}  // namespace k2ga::formats
