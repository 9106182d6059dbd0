#include <absl/strings/match.h>

#include "tests/formats/reading.h"

namespace k2ga::formats {
namespace {

// Each edge as "a>b", or as "a-b" if it leads both ways, in order; or the error.
std::string Arcs(const std::string& bytes, const std::string& name, ReadOptions options = {}) {
  options.directed = true;
  const absl::StatusOr<ParsedGraph> graph = ReadGraph(bytes, name, options);
  if (!graph.ok()) return std::string(graph.status().message());
  std::multiset<std::string> arcs;
  for (const ParsedEdge edge : graph->edges) {
    const std::string& from = graph->names[edge.source];
    const std::string& to = graph->names[edge.target];
    arcs.insert(edge.one_way ? from + ">" + to : std::min(from, to) + "-" + std::max(from, to));
  }
  return absl::StrJoin(arcs, " ");
}

TEST(Direction, IsKeptByEachFormatsOwnRule) {
  const std::string gml = "node [id 1] node [id 2] edge [source 2 target 1]]";
  const std::string matrix = "%%MatrixMarket matrix coordinate pattern ";
  const std::string links =
      R"("nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": "b", "target": "a"}]})";
  const std::vector<std::array<std::string, 3>> cases{
      {"g.txt", "b a\na b\nb c\nb c\n", "a>b b>a b>c"},
      {"g.txt", "% sym unweighted\n2 1\n", "1-2"},
      {"g.txt", "% asym unweighted\n2 1\n", "2>1"},
      {"g.csv", "Target,Source\na,b\n", "b>a"},
      {"g.csv", "Source,Target,Type\nb,a,Directed\nc,b,Undirected\n", "b-c b>a"},
      {"g.dot", "digraph { b -> a -> c }", "a>c b>a"},
      {"g.dot", "digraph { a -> b [dir=back]; edge [dir=both]; b -> c }", "b-c b>a"},
      {"g.dot", "graph { b -- a }", "a-b"},
      {"g.gml", "graph [directed 1 " + gml, "2>1"},
      {"g.gml", "graph [" + gml, "1-2"},
      {"g.mtx", matrix + "general\n2 2 1\n2 1\n", "2>1"},
      {"g.mtx", matrix + "symmetric\n2 2 1\n2 1\n", "1-2"},
      {"g.net", "*Vertices 3\n*Arcs\n2 1\n*Edges\n3 2\n", "2-3 2>1"},
      {"g.gr", "p sp 2 1\na 2 1 7\n", "2>1"},
      {"g.col", "p edge 2 1\ne 2 1\n", "1-2"},
      {"g.graph", "2 1\n2\n1\n", "1-2"},
      {"g.json", R"({"directed": true, )" + links, "b>a"},
      {"g.json", R"({"directed": false, )" + links, "a-b"},
      {"g.graphml",
       R"(<graphml><graph edgedefault="directed"><node id="a"/><node id="b"/><node id="c"/>
          <edge source="b" target="a"/><edge source="c" target="b" directed="false"/></graph></graphml>)",
       "b-c b>a"},
      {"g.gexf",
       R"(<gexf><graph><nodes><node id="a"/><node id="b"/><node id="c"/></nodes><edges>
          <edge source="b" target="a" type="directed"/><edge source="c" target="b"/></edges></graph></gexf>)",
       "b-c b>a"},
      {"g.inp",
       "[JUNCTIONS]\na 0 1\nb 0 1\nc 0 1\n[RESERVOIRS]\nr 9\n[PIPES]\np b a 1 1 1\nq c b 1 1 1 0 "
       "CV\n"
       "[PUMPS]\nu r a POWER 5\n",
       "a-b c>b r>a"},
  };
  for (const auto& [name, text, expected] : cases) EXPECT_EQ(Arcs(text, name), expected) << text;
}

TEST(Direction, KeepsParallelArcsApartWithoutPairingOffOpposites) {
  EXPECT_EQ(Arcs("a b\nb a\na b\nb a\n", "g.txt", {.keep_parallel = true}), "a>b a>b b>a b>a");
}

TEST(Direction, IsSaidToBeIgnoredWithTheFlagThatKeepsIt) {
  const absl::StatusOr<ParsedGraph> graph = ReadGraph("digraph { a -> b }", "g.dot", {});
  ASSERT_TRUE(graph.ok()) << graph.status();
  EXPECT_TRUE(absl::StrContains(graph->Summary(), "direction ignored (see --directed)"));
  EXPECT_FALSE(graph->edges[0].one_way);
}

}  // namespace
}  // namespace k2ga::formats
