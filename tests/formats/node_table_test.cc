#include <absl/strings/str_cat.h>

#include "client/formats/nodes/node_files.h"
#include "tests/formats/reading.h"

namespace k2ga::formats {
namespace {

std::string ReadTogether(const std::vector<std::string>& texts, const std::string& nodes,
                         const ReadOptions& options = {}) {
  std::vector<InputFile> files;
  for (const std::string& text : texts) files.push_back({"g", text});
  return Describe(ReadGraph(files, {nodes.empty() ? "" : "n", nodes}, options));
}

// As "name=cost", joined by "|"; or the error.
std::string Priced(const absl::StatusOr<std::vector<NodeAmount>>& costs, const ParsedGraph& graph) {
  if (!costs.ok()) return std::string(costs.status().message());
  return absl::StrJoin(*costs, "|", [&](std::string* text, NodeAmount each) {
    absl::StrAppend(text, graph.names[each.node], "=", each.amount);
  });
}

TEST(SeveralFiles, MakeOneGraph) {
  EXPECT_EQ(ReadTogether({"from_bus,to_bus\n1,2\n", "hv_bus,lv_bus\n2.0,3.0\n"}, ""), "1-2|2-3");
  const std::vector<std::string> mixed{"5 6\n", "900 1 2\n920 2 3\n940 3 1\n"};
  EXPECT_NE(ReadTogether(mixed, "").find("--source-column ,2 --target-column ,3"),
            std::string::npos);
  EXPECT_EQ(ReadTogether(mixed, "", {.source_column = ",2", .target_column = ",3"}),
            "1-2|1-3|2-3|5-6");
  EXPECT_NE(ReadTogether(mixed, "", {.source_column = "2", .target_column = "3"})
                .find("a column for each"),
            std::string::npos);
}

TEST(NodeTables, AddNodesWithoutAnEdge) {
  EXPECT_EQ(ReadTogether({"1 2\n"}, ",station,kv\n0,1,110\n1,2,220\n2,7,110\n"), "1-2|7");
  EXPECT_EQ(ReadTogether({"1 2\n"}, "3\n1\n2\n"), "1-2|3");
  EXPECT_EQ(ReadTogether({"a b\n"}, "town\na\nb\nc\n", {.node_column = "town"}), "a-b|c");
  EXPECT_EQ(ReadTogether({"a b\n"}, "town\na\nb\n", {.node_column = "1"}), "a-b|town");
  for (const auto& [nodes, cause] : Cases{{"town\na\nb\n", "may be a header"},
                                          {"id\nA\nB\n", "name their nodes alike"},
                                          {"id,mw\na,1\nb,2\nTotal,3\n", "a sum of the other rows"},
                                          {"id\na\nb\na\n", "line 4: \"a\" is on line 2"}}) {
    EXPECT_NE(ReadTogether({"a b\n"}, nodes).find(cause), std::string::npos) << nodes;
  }
}

TEST(CostFiles, WithSeveralColumnsOfNumbersAreNeverGuessedAt) {
  const ParsedGraph graph{{"0", "1"}};
  const auto read = [&](const std::string& text, const AmountColumns& columns = {}) {
    return Priced(ReadNodeAmounts({"f", text}, graph, columns), graph);
  };
  EXPECT_NE(
      read("node,load,price\n0,5,2\n1,6,3\n").find("--cost-column load or --cost-column price"),
      std::string::npos);
  EXPECT_EQ(read("node,load,price\n0,5,2\n1,6,3\n", {.amount = "price"}), "0=2|1=3");
  EXPECT_EQ(read(",site,owner,euros\n0,1,x,2\n1,0,y,3\n"), "1=2|0=3");
  EXPECT_EQ(read(",0\n0,4\n1.0,5\n"), "0=4|1=5");
}

TEST(NodeAttributes, GiveCosts) {
  for (const char* text :
       {"graph [ node [ id 1 label \"a\" price 2 ] node [ id 2 label \"b\" price 3 ] ]",
        "<graphml><key id='k' for='node' attr.name='price'><default>2</default></key><graph><node "
        "id='a'/><node id='b'><data key='k'>3</data></node></graph></graphml>",
        "<gexf><graph><attributes class='node'><attribute id='0' "
        "title='price'><default>2</default></attribute></attributes><nodes><node id='a'/><node "
        "id='b'><attvalues><attvalue for='0' value='3'/></attvalues></node></nodes></graph></gexf>",
        R"({"nodes": [{"id": "a", "price": 2}, {"id": "b", "price": 3.0, "x": NaN}], "links": []})",
        "graph { node [price=2]; a -- b; b [price=3] }"}) {
    const ParsedGraph graph = *ReadGraph(text, "g", {});
    EXPECT_EQ(Priced(AmountsFromAttribute({.amount = "Price"}, graph), graph), "a=2|b=3") << text;
    EXPECT_NE(Priced(AmountsFromAttribute({.amount = "prize"}, graph), graph).find("\"price\""),
              std::string::npos);
  }
}

}  // namespace
}  // namespace k2ga::formats
