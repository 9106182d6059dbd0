#include <gtest/gtest.h>
#include <zlib.h>

#include "client/formats/nodes/node_files.h"
#include "client/formats/read_graph.h"
#include "client/formats/writers/lists.h"
#include "tests/formats/reading.h"

namespace k2ga::formats {
namespace {

using std::string_literals::operator""s;

std::string Gzip(std::string text) {
  z_stream stream{};
  deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, 31, 8, Z_DEFAULT_STRATEGY);
  std::string packed(text.size() + 100, '\0');
  stream.next_in = reinterpret_cast<Bytef*>(text.data());
  stream.avail_in = text.size();
  stream.next_out = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_out = packed.size();
  deflate(&stream, Z_FINISH);
  packed.resize(stream.total_out);
  deflateEnd(&stream);
  return packed;
}

TEST(Decoding, FollowsMarksCodePagesLineEndsAndGzip) {
  ExpectGraphs({{"\xEF\xBB\xBFx y\r\ny z\r\n\x1A", "x-y|y-z"},
                {"x y\ry z", "x-y|y-z"},
                {"\xFF\xFEx\0 \0\xE9\0\n\0"s, "x-é"},
                {"\xFE\xFF\0x\0 \0\xE9\0\n"s, "x-é"},
                {"x\0 \0y\0\n\0"s, "x-y"},
                {"x \xE9\n\xE9 \x80\n", "x-é|é-€"},
                {Gzip("x y\n") + Gzip("y z\n"), "x-y|y-z"}});
  EXPECT_EQ(Read("x \xE9\n", {.encoding = "Windows-1251"}), "x-й");
  ExpectErrors({{Gzip("x y\ny z\n").substr(0, 15), "cut short"},
                {"x é\nx \xE9\n", "line 2...--encoding"},
                {"PK\x03\x04....", "cannot be unpacked"},
                {"", "no nodes"}});
  EXPECT_NE(Read(Gzip(std::string(5000, '\n')), {.max_bytes = 1000}).find("--max-unpacked-size"),
            std::string::npos);
}

TEST(EdgeTables, AreReadAsPeopleSaveThem) {
  ExpectGraphs({
      {"# From SNAP\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n", "1-2|2-3"},
      {"% sym posweighted\n% 2 3 3\n1 2\t0.5\n2 3\t7\n", "1-2|2-3"},
      {"1 2 {'a': 1, 'b': 2}\n2 3 {}\n", "1-2|2-3"},
      {"a b 0,5\nb c 1,5\n", "a-b|b-c"},
      {"7 007\n007 99999999999999999999\n", "007-7|007-99999999999999999999"},
      {"u#1 u#2 # remark\nu#2 u#3\n", "u#1-u#2|u#2-u#3"},
      {"#a #b\n#b c\nc #a\n", "#a-#b|#a-c|#b-c"},
      {"\"New York\" Lyon\nLyon Oslo\n", "Lyon-New York|Lyon-Oslo"},
      {"New York\tLyon\nLyon\tSan Jose\n", "Lyon-New York|Lyon-San Jose"},
      {"Links,,\n,,\nkm,TARGET,Source\n1, a ,b\n,,\n2,b,c\n", "a-b|b-c"},
      {"sep=;\nfrom;to;km\n\"a;1\";b;1,5\nb;\"say \"\"c\"\"\";2\n", "a;1-b|b-say \"c\""},
      {"source,target\n#a,b\nsource,target\nb,\"two\nlines\"\n", "#a-b|b-two\nlines"},
      {"\"\",\"from\",\"to\"\n\"1\",\"a\",\"b\"\n", "a-b"},
      {"from to\n1 a b\n2 b c\n", "a-b|b-c"},
      {"person,friend\n1,2\n2,3\n", "1-2|2-3"},
      {"id,person,friend,weight\n1,a,b,2\n2,b,c,2\n", "a-b|b-c"},
      {"protein1 protein2\nx y\n", "x-y"},
      {"node1 node2\nnode3 node4\n", "node1-node2|node3-node4"},
      {"My first network\n1 2\n2 3\n", "1-2|2-3"},
      {"```\n1,2\n2,3\n```\n", "1-2|2-3"},
      {"p e\ne graph\nc p\n", "c-p|e-graph|e-p"},
  });
}

TEST(EdgeTables, ThatAreAmbiguousOrCutShortNameTheLineAndTheFlag) {
  ExpectErrors({{"person,friend\na,b\nb,c\n", "line 1...--header"},
                {"a,b\nb,c\nc", "line 3...--lone-nodes"},
                {"1 2 3\n2 3\n", "line 2...--format adjlist"},
                {"New York Lyon\nLyon Oslo\n", "line 2...quotes"},
                {"1,a,b\n2,b,c\n", "line 1...--source-column"},
                {"who,what,whom\na,x,b\nb,y,c\nwho2,z,d\n", "line 1...--header"},
                {"a b\n#b c\n", "line 2...--comments"},
                {"4 3\n1 2\n2 3\n3 4\n", "line 1...--header"},
                {"source,target\nSmith, J,Doe\n", "line 2...quotes"},
                {"source,target\na,\"b\n", "line 2...never closes"},
                {"% sym unweighted\n% 3 3 3\n1 2\n", "cut short"},
                {"source,km\na,1.5\nb,2\n", "line 1...--source-column"},
                {"#REF!,2\n2,3\n", "line 1...error value"}});
}

TEST(EdgeTables, FollowTheFlags) {
  EXPECT_EQ(Read("person,friend\na,b\n", {.header = true}), "a-b");
  EXPECT_EQ(Read("x,y\na,b\n", {.header = false}), "a-b|x-y");
  EXPECT_EQ(Read("a,b\nb,\nc\n", {.lone_nodes = true}), "a-b|c");
  EXPECT_EQ(Read("a b\n#b c\n", {.comments = true}), "a-b");
  EXPECT_EQ(Read("a b\n#b a\n", {.comments = false}), "#b-a|a-b");
  EXPECT_EQ(Read("a:b\nb:c\n", {.delimiter = ":"}), "a-b|b-c");
  EXPECT_EQ(Read("1 2 3\n2 3\n", {.format = "edgelist"}), "1-2|2-3");
  EXPECT_EQ(Read("1,a,b\n2,b,c\n", {.source_column = "2", .target_column = "3"}), "a-b|b-c");
  EXPECT_EQ(Read("Who,what,whom\na,x,b\n", {.source_column = "who", .target_column = "WHOM"}),
            "a-b");
}

TEST(Summary, SaysWhatWasDroppedAndIgnored) {
  EXPECT_EQ(ReadGraph("1 2 5\n2 1 5\n2 2 5\n2 3 5\n", "g", {})->Summary(),
            "3 nodes and 2 edges (edge list); 1 further column (weights or other data) ignored; "
            "1 self-loop dropped; 1 repeated or reversed edge dropped");
}

TEST(Summary, WarnsOfNamesThatLookLikeSlips) {
  const auto warns = [](const std::string& text) {
    return ReadGraph(text, "g", {.header = false})->Summary().find("warning") != std::string::npos;
  };
  for (const char* text :
       {"Lyon,LYON", "Z\u00FCrich,Zu\u0308rich", "New York,New\u00A0York", "Oslo,Oslo.",
        "7,7.0\n7,x", "70,7E+01\n70,x", "1,\uFF11", "1,2\n3,4\n5,x"}) {
    EXPECT_TRUE(warns(text)) << text;
  }
  EXPECT_FALSE(warns("Lyon,Lyons\n7,70\n7.5,Zurich\nZürich,Lyon"));
}

TEST(OtherFormats, AreToldByTheirContent) {
  ExpectGraphs({
      {"3 \n0: 1 \n1: 0 \n2: \n", "0-1|2"},
      {"New York: Lyon, San Jose\nLyon: New York\n", "Lyon-New York|New York-San Jose"},
      {",a,b,c\na,0,2.5,\nb,2.5,0,\nc,0,0,0\n", "a-b|c"},
      {"\"a\" \"b\"\n\"a\" 0 1\n\"b\" 1 0\n", "a-b"},
      {"0 1 0\n1 0 1\n0 1 0\n", "0-1|1-2"},
      {"1 2 1\n2 3 1\n3 1 1\n", "1-2|1-3|2-3"},
      {"c note\np edge 3 1\ne 1 2\n", "1-2|3"},
      {"p sp 2 2\na 0 1 7\na 1 0 7\n", "0-1"},
      {"% note\n4 2\n2\n1 4\n\n2\n", "1-2|2-4|3"},
      {"%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 .5\n2 3 0\n", "1-2|3"},
      {"%%MatrixMarket matrix array real symmetric\n2 2\n0\n1\n0\n", "1-2"},
      {"*Vertices 3\n1 \"A a\" 0.1\n2 B\n*Arcslist\n1 2 3\n", "3-A a|A a-B"},
      {"*vertices 2\n*Matrix\n0 1\n0 0\n", "1-2"},
      {"Creator \"x\" graph [ edge [ source 1 target 2 ] node [ id 1 label \"Z&#252;rich\" "
       "graphics [ id 9 ] ] node [ id 2 label \"a&amp;b\" ] ]",
       "Zürich-a&b"},
      {"<graphml><key id='k' attr.name='name'/><graph><node id='n0'><data key='k'>a</data></node>"
       "<node id='n1'><data key='k'>b</data></node><edge source='n0' "
       "target='n1'/></graph></graphml>",
       "a-b"},
      {"<gexf><graph><nodes><node id='0' label='same'/><node id='1' label='same'/></nodes>"
       "<edges><edge source='0' target='1'/></edges></graph></gexf>",
       "0-1"},
  });
  EXPECT_EQ(Read("2 1 11\n9 2 5\n9 1 5\n\n", {}, "g.graph"), "1-2");
  EXPECT_EQ(Read("1 2 3\n2 3\n4\n", {}, "g.adjlist.gz"), "1-2|1-3|2-3|4");
}

TEST(OtherFormats, RefuseDamageDeepNestingAndHugeCounts) {
  std::string deep_gml = "graph [";
  std::string deep_xml = "<graphml>";
  for (int i = 0; i < 200; ++i) deep_gml += " a [";
  for (int i = 0; i < 400; ++i) deep_xml += i < 200 ? "<graph>" : "</graph>";
  ExpectErrors(
      {{"3\n0: 1\n1: 0 2\n", "3 nodes...cut short"},
       {"p edge 3 3\ne 1 2\n", "cut short"},
       {"p edge 3 1\ne 1 4\n", "line 2...from 1 to 3"},
       {"p edge 4000000000 0\n", "--max-file-nodes"},
       {",a,b,c\na,0,1,0\nb,1,0,0\n", "cut short"},
       {"%%MatrixMarket matrix coordinate pattern symmetric\n2 3 0\n", "line 2...two-mode"},
       {"graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ] ]", "line 3...\"2\""},
       {"graph [ node [ id 1 ]", "cut short"},
       {"<graphml>\n<graph>\n<node id='a", "line 3...cut short"},
       {deep_gml, "100 deep"},
       {deep_xml + "</graphml>", "100 deep"}});
}

const ParsedGraph kAwkward{
    {"New York", "=1+1", "007", "a,\"b\"", "SEPT2", "12", " padded", "node"}};

TEST(NodeFiles, ReadBackWhatTheWritersWrite) {
  std::vector<Removed> nodes;
  for (const std::string& name : kAwkward.names) nodes.push_back({{name}, 5});
  const std::vector<uint32_t> all{0, 1, 2, 3, 4, 5, 6, 7};
  EXPECT_EQ(*ReadNodeList({"f", WriteList(nodes)}, kAwkward), all);
  const std::string csv = WriteCsv(nodes, false);
  EXPECT_EQ(*ReadNodeList({"f", csv}, kAwkward), all);
  for (const char* row :
       {"\"'=1+1\",2,5", "\"'007\"", "\"'SEPT2\"", "\n\"12\"", "\"a,\"\"b\"\"\""}) {
    EXPECT_NE(csv.find(row), std::string::npos) << row;
  }
  EXPECT_EQ(*ReadNodeList({"f", "12 007\n"}, kAwkward), std::vector<uint32_t>({5, 2}));
  EXPECT_EQ(ReadNodeList({"f", "12\n7\n"}, kAwkward).status().message(),
            "f: line 2: \"7\" is not a node of the graph");
}

TEST(NodeFiles, NameABadCostAndItsNode) {
  const auto costs = ReadNodeAmounts({"f", "Cost;Node\n1,5;New York\n0;12\n"}, kAwkward);
  ASSERT_TRUE(costs.ok()) << costs.status();
  EXPECT_EQ(costs->at(0).amount, 1.5);
  EXPECT_EQ(costs->at(1).node, 5);
  for (const auto& [text, expected] :
       Cases{{"12,-1\n", "line 1: the cost of \"12\" is \"-1\""},
             {"007,1\n12,inf\n", "line 2: the cost of \"12\" is \"inf\""},
             {"12,nan\n", "is \"nan\""},
             {"Oslo,1\n", "\"Oslo\" is not a node"},
             {"12;1,000\n", "thousands or a fraction"},
             {"12,1\n12,2\n", "on line 1 already"}}) {
    const absl::Status status = ReadNodeAmounts({"f", text}, kAwkward).status();
    EXPECT_NE(status.message().find(expected), std::string::npos) << status;
  }
}

}  // namespace
}  // namespace k2ga::formats
