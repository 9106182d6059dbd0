#include "tests/formats/reading.h"

namespace k2ga::formats {
namespace {

TEST(DownloadedFormats, AreToldByTheirContent) {
  ExpectGraphs({
      {R"({"nodes": [{"name": "a"}, {"name": "b"}, {"name": "c"}], "links": [{"source": 0, "target": 2}]})",
       "a-c|b"},
      {R"({"nodes": [{"id": [0, 1]}, {"id": 0}], "edges": [{"source": [0, 1], "target": 0}]})",
       "0-[0,1]"},
      {R"({"elements": [{"data": {"id": "7", "name": "a"}}, {"data": {"id": "8", "name": "b"}}, {"data": {"id": "9", "source": "7", "target": "8"}}]})",
       "a-b"},
      {"// note\nstrict DiGraph G { rankdir=LR; a:p:n -> {b; \"c \" + \"d\"} -> e [w=1e-05, "
       "label=<<b>x</b>>]\n subgraph s { \"node\" } -1.5 }",
       "a-b|a-c d|b-e|c d-e|-1.5|node"},
      {"graph x {}\nx y {}\n", "graph-x|x-y"},
      {"z\na pp b c\n", "a-b|a-c|z"},
      {"function mpc = c\nmpc.bus = [1 1; 2, 1\n 3 1 % note\n];\n%mpc.branch = [\nmpc.branch = "
       "[\n1 2 0 0 0 0 0 0 0 0 1;\n2 3 0 0 0 0 0 ...\n 0 0 0 0];",
       "1-2|3"},
      {"[TITLE]\nx\n[PUMPS]\nP R J HEAD 1\n[junctions]\nJ 1 ;a\nK 2\n[RESERVOIRS]\nR "
       "5\n[COORDINATES]\nJ 1 2\n",
       "J-R|K"},
      {"<NUMBER OF NODES> 3\n<NUMBER OF LINKS> 1\n<END OF METADATA>\n~ a b\n1 2 5;\n", "1-2|3"},
      {"# note\n*Vector v\n*Vertices 2\n.5\n.7\n*Vertices 2\n*Partition p\n*Vertices "
       "2\n1\n1\n*Edges\n1 2\n",
       "1-2"},
      {"c=====\np edge 2 1\ncc\ne 1 2\n", "1-2"},
      {"graph [ node [ id 1 label \"Z&uuml;rich&nope;\" ] ]", "|Zürich&nope;"},
      {"<graph xmlns='XGMML'><node id='1' label='a'/><node id='2' label='b'/><edge source='1' "
       "target='2'/></graph>",
       "a-b"},
  });
}

TEST(DownloadedFormats, RefuseDamage) {
  ExpectErrors({
      {R"({"nodes": [{"id": "a"}], "links": [{"source": "a", "target": "b"}]})", "no node's id"},
      {"{\"nodes\": [\n", "line 2...cut short"},
      {"{\"a\":" + std::string(200, '['), "100 deep"},
      {"graph { a -- b", "cut short"},
      {"graph { a " + std::string(200, '{'), "100 deep"},
      {"function mpc = c\nmpc.bus = [1];\nmpc.branch = [1 2];",
       "line 3...not in the table of buses"},
      {"function mpc = c\nmpc.bus = [1;\n2", "cut short"},
      {"[JUNCTIONS]\nJ 1\n[PIPES]\nP J K\n", "line 4...no junction"},
      {"<NUMBER OF LINKS> 2\n1 2;\n", "cut short"},
  });
}

TEST(OtherFiles, AreRefusedByName) {
  ExpectErrors({
      {"PAR1\x15\x04", "Parquet"},
      {"version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 5\n", "Git LFS"},
      {"403 Forbidden\n", "did a download fail"},
      {"<!-- x --><html><body>Sign in</body></html>", "web page"},
      {R"({"message": "Bad credentials"})", "did a download fail"},
      {R"({"type": "FeatureCollection", "features": []})", "GeoJSON"},
      {"1 a\n2 b\n#\n1 2\n", "TGF"},
      {"# a\nb 1\n# b\nc 1\n", "LGL"},
      {"('a', 'b'),\n('b', 'c'),\n", "printed list"},
  });
}

}  // namespace
}  // namespace k2ga::formats
