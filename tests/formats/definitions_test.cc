// The readers against what their formats define.
#include "tests/formats/reading.h"

namespace k2ga::formats {
namespace {

// An attribute of each node that has it, as "a=1 b=2"; or of each edge, as "1 2".
std::string ValuesOf(const std::string& text, const std::string& name, ReadOptions options = {}) {
  options.edge_attributes = true;
  absl::StatusOr<ParsedGraph> graph = ReadGraph(text, "g", options);
  if (!graph.ok()) return Describe(graph);
  std::vector<std::string> values;
  for (const auto& [node, value] : graph->attributes[name])
    values.push_back(graph->names[node] + "=" + value);
  for (const auto& [edge, value] : graph->edge_attributes[name]) values.push_back(value);
  return absl::StrJoin(values, " ");
}

constexpr const char* kWater =
    "[JUNCTIONS]\nA 1 5\nB 1 2 day\nC 1\n[TANKS]\nT 3\n[RESERVOIRS]\nR 9\n"
    "[PIPES]\n1 R A 1 1 1\n2 A B 1 1 1 closed\n3 B C 1 1 1 0 CV\n4 C T 1 1 1 0 CLOSED\n"
    "[PUMPS]\nP T R HEAD 1\nQ A C HEAD 1 SPEED 0\n[VALVES]\nV B T 1 PRV 0\n";

TEST(Epanet, DemandIsTheMeanOfItsCategoriesOverTheirPatterns) {
  const std::string water = kWater + std::string("[PATTERNS]\nday 1 2\nday 6\n");
  EXPECT_EQ(ValuesOf(water, "demand"), "A=5 B=6 C=0 T=0 R=0");
  EXPECT_EQ(ValuesOf(water + "[DEMANDS]\nA .1 ;homes\nA 0.2\nC 1 day\n", "demand"),
            "A=0.3 B=6 C=3 T=0 R=0");
  EXPECT_EQ(ValuesOf(water + "1 0 4\n[OPTIONS]\nDemand Multiplier 1.5\n", "demand"),
            "A=15 B=9 C=0 T=0 R=0");
  EXPECT_EQ(ValuesOf(water + "1 0 4\n[OPTIONS]\nPattern day\nDemand Model PDA\n", "demand"),
            "A=15 B=6 C=0 T=0 R=0");
  EXPECT_EQ(ValuesOf(kWater, "demand"), "A=5 B=of the missing pattern day C=0 T=0 R=0");
}

TEST(Epanet, EveryLinkHasAStatusInOneSpelling) {
  EXPECT_EQ(ValuesOf(kWater, "status"), "Open Closed CV Closed Open Closed Open");
  EXPECT_EQ(ValuesOf(kWater + std::string("[STATUS]\n1 2 Closed\n2 OPEN\nP 0\nQ 1.2\nV closed\n"),
                     "status"),
            "Closed Open CV Closed Closed Open Closed");
  EXPECT_EQ(Read(kWater, {.where = {"status!=CLOSED"}}), "A-R|B-C|B-T|R-T");
}

TEST(Matpower, LeavesOutWhatIsOutOfServiceOrInABlockComment) {
  const std::string grid =
      "%{\nprose\n%}\nfunction mpc = c\nmpc.bus = [1 3; 2 1; 3 1; 4 4; 5 1];\nmpc.branch = [\n1 2 "
      "0 0 0 0;\n"
      "%{\n%{\n%}\n1 3 0 0 0 9;\n%}\n3 4 0 0 0 9;\n2 3 0 0 0 9];\n"
      "mpc.switch = [3 5 0 0 1 9 1; 1 5 0 0 0 9 1; 2 5 0 0 1 9 0];";
  EXPECT_EQ(Read(grid), "1-2|2-3|3-5");
  EXPECT_EQ(ValuesOf(grid, "rateA"), "inf 9");
  EXPECT_EQ(Read(grid, {.where = {"rateA>100"}}), "1-2|3|5");
}

TEST(Tntp, ZonesAreNamedInANoteOrLeftOut) {
  const std::string roads =
      "<NUMBER OF ZONES> 1\n<NUMBER OF NODES> 4\n<FIRST THRU NODE> 2\n1 2;\n2 3;\n1 4;\n";
  EXPECT_NE(ReadGraph(roads, "g", {})->Summary().find("--drop-zones"), std::string::npos);
  EXPECT_EQ(Read(roads, {.drop_zones = true}), "2-3|4");
  EXPECT_NE(Read("<NUMBER OF ZONES> 2\n1 2;\n", {.drop_zones = true}).find("zones are junctions"),
            std::string::npos);
  EXPECT_NE(Read("a b\n", {.drop_zones = true}).find("is for TNTP"), std::string::npos);
}

TEST(Tntp, ProseIsNoHeaderAndTheEndsMayStandAnywhere) {
  const auto with = [](const std::string& comments) {
    return "<NUMBER OF LINKS> 1\n" + comments + "\n1 2 3 4 5 ;\n";
  };
  ExpectGraphs({{with("~ Columns: from to capacity length"), "1-2"},
                {with("~ links from to each node"), "1-2"},
                {with("~ id init_node term_node capacity\n~ from to fix"), "2-3"},
                {with("~ id term_node capacity init_node"), "2-4"}});
  for (const char* ends : {"~ a_node b_node", "~ i j"})
    EXPECT_EQ(Read(with(std::string(ends) + " length capacity"), {.where = {"capacity=4"}}), "1-2");
}

TEST(Matpower, LabelsTheBusesOnlyIfEachHasAName) {
  const std::string tables =
      "mpc.bus = [\n1 1 0;\n2 1 0;\n];\nmpc.branch = [\n1 2;\n];\nmpc.bus_name = {\n'O''Neill }  "
      "'; % It's\n";
  const absl::StatusOr<ParsedGraph> named = ReadGraph(tables + "'Ash'};", "g.m", {});
  ASSERT_TRUE(named.ok()) << named.status();
  EXPECT_EQ(named->attributes.at("label").at(0).text, "O'Neill }");
  EXPECT_EQ(named->attributes.at("label").at(1).text, "Ash");
  EXPECT_FALSE(ReadGraph(tables + "};", "g.m", {})->attributes.contains("label"));
}

TEST(Matpower, NoticesCodeThatChangesItsTables) {
  const auto is_computed = [](const std::string& code) {
    const std::string tables = "mpc.bus = [\n1 1 0;\n2 1 0;\n];\nmpc.branch = [\n1 2;\n];\n";
    return ReadGraph(tables + code, "g.m", {})->utility.value_or(Utility()).computed;
  };
  EXPECT_TRUE(is_computed("mpc.bus(:, 3) = 0;"));
  EXPECT_TRUE(is_computed("x = 2; mpc.branch(:, 3) = x;"));
  EXPECT_FALSE(is_computed("x = mpc.bus(1, 3); y = 2; % mpc.bus(:, 3) = 0;"));
}

TEST(Matpower, ABusOfType4StaysOutUnlessStatus0IsAskedFor) {
  const std::string grid = "mpc.bus = [1 3; 2 1; 3 4];\nmpc.branch = [1 2 0 0 0 0 0 0 0 0 1];\n";
  EXPECT_EQ(Read(grid, {.where = {"status=1"}}), "1-2");
  EXPECT_EQ(Read(grid, {.where = {"status>=0"}}), "1-2|3");
}

TEST(Tntp, ColumnsGoByTheFilesHeader) {
  const auto with = [](const std::string& header) {
    return "<NUMBER OF LINKS> 1\n~" + header + "\n1 2 3 4 5 ;\n";
  };
  EXPECT_EQ(ValuesOf(with("\tFrom\tTo\tLength (mi)\tlanes\tCapacity\t;"), "capacity"), "5");
  EXPECT_EQ(ValuesOf(with("\tFrom\tTo\tLength (mi)\tlanes\tCapacity\t;"), "lanes"), "4");
  EXPECT_EQ(ValuesOf(with(" Init node Term node Free Flow Time Length B ;"), "length"), "4");
  EXPECT_EQ(ValuesOf(with(" tail head fftt capacity"), "fftt"), "3");
  EXPECT_EQ(ValuesOf(with(" roads from one town to another"), "capacity"), "3");
  EXPECT_EQ(Read(with(" id from to length capacity")), "2-3");
}

TEST(Dot, AStrictGraphHasEachEdgeOnceAndALabelMayNameItsNode) {
  const std::string edges = "{ edge [w=1]; a -- b; b -- a [w=2]; edge [w=3]; a -- b; b -- c }";
  EXPECT_EQ(ValuesOf("strict graph " + edges, "w", {.keep_parallel = true}), "2 3");
  EXPECT_EQ(ValuesOf("graph " + edges, "w", {.keep_parallel = true}), "1 2 3 3");
  EXPECT_EQ(Read(R"(graph G { node [label="\N"]; 1 [label="\G\N"]; 1 -- 2 })"), "2-G1");
}

}  // namespace
}  // namespace k2ga::formats
