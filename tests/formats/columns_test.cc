#include "tests/formats/reading.h"

namespace k2ga::formats {
namespace {

TEST(Columns, AreChosenOnTheirNamesAndTheirValues) {
  ExpectGraphs({
      {"r,rateA,rateB,F_BUS,T_BUS\n.1,5,6,1,2\n.2,6,5,2,3\n", "1-2|2-3"},
      {"start,end,p,q\n2024-01-01,2024-02-01,a,b\n2024-02-01,2024-03-01,b,c\n2024-01-05,2024-03-02,"
       "c,a\n",
       "a-b|a-c|b-c"},
      {"giver,taker,goods,land\n1,2,tin,DE\n2,3,oil,FR\n3,1,tin,DE\n", "1-2|1-3|2-3"},
      {"from_id,to_id,from_name,to_name\n1,2,a,b\n2,3,b,a\n", "1-2|2-3"},
      {"id,person,board,weight\n1,ann,x,2\n2,bob,x,2\n", "ann-x|bob-x"},
      {"a -> b\nb -> c\n", "a-b|b-c"},
      {"x y\na b\nc d\ne f\ng h\n", "a-b|c-d|e-f|g-h|x-y"},
      {"1 2 7\n2 3 5\n3 4 1\n4 5 2\n", "1-2|2-3|3-4|4-5"},
  });
}

TEST(Columns, ThatAreInDoubtAreShownWithTheFlagsToPaste) {
  ExpectErrors({
      {"900 1 2\n920 2 3\n940 3 1\n", "1 (\"900\", \"920\")...--source-column 2 --target-column 3"},
      {"gene1,gene2,city1,city2\na,b,p,q\nb,c,q,r\nc,a,r,s\nc,d,s,p\n",
       "--source-column gene1 --target-column gene2...city1"},
      {"drug,target,source\nd1,B,db\nd2,C,db\nd1,C,db\n",
       "--source-column drug --target-column target"},
      {"a 0.5\nb 0.7\n", "measurements"},
      {"from,to\n1,2\n2,NA\n", "line 3...--lone-nodes"},
      {"\"from\",\"to\"\n\"a\",\"b\"\n\"b\",NA\n", "line 3...--lone-nodes"},
      {"a;b;c\nb;c\nc;d;e\n", "--format adjlist"},
      {"1 2 3 4 5\n2 3 4 5 1\n", "two long rows"},
      {"1:2\n2:3\n", "--delimiter"},
      {"0,1\n101,102\n102,103\n", "--header"},
  });
  EXPECT_EQ(Read("5 3\n1 2\n2 3\n3 4\n", {.header = true}), "1-2|2-3|3-4|5");
  EXPECT_EQ(Read("from,to\n1,2\n3,NA\n", {.lone_nodes = true}), "1-2|3");
}

TEST(Columns, OfALargeTableAreJudgedFromEndToEnd) {
  std::string rows;
  for (int64_t i = 0; i < 150'000; ++i)
    rows += absl::StrJoin({i, i * i % 99'991, (i * i * 7 + i + 3) % 99'991}, " ") + "\n";
  EXPECT_NE(Read(rows).find("--source-column 2 --target-column 3"), std::string::npos);
}

TEST(Names, FromPandasRAndNetworkxAreTheUsersOwn) {
  ExpectGraphs({
      {",0,1\n0,5,6\n1,6,7\n", "5-6|6-7"},
      {"0,1,2\n0,5,0.5\n5,6,1.0\n", "0-5|5-6"},
      {",V1,V2\n1,1,2\n2,2,3\n", "1-2|2-3"},
      {"V1,V2,V3\na,b,x\nb,c,y\n", "a-b|b-c"},
      {"\"from\" \"to\"\n\"k\" \"a\" \"b\"\n\"c\" \"b\" \"c\"\n", "a-b|b-c"},
      {"s,t\n1,2.0\n2,1e+05\n100000,007\n", "007-100000|1-2|100000-2"},
      {"1.0 2.0\n2.0 3.0\n", "1.0-2.0|2.0-3.0"},
      {"1 1.0\n1.0 1.10\n1.10 1.1\n", "1-1.0|1.0-1.10|1.1-1.10"},
      {"2000 2E3\n2E3 1\n", "1-2E3|2000-2E3"},
      {"from,to\nNA,DE\nDE,FR\n", "DE-FR|DE-NA"},
      {"(0, 1),(0, 2),{'a': 1, 'b': 2}\n(0, 2),(1, 2),{}\n", "(0, 1)-(0, 2)|(0, 2)-(1, 2)"},
      {"#x.py\n# GMT Mon\n# \na|b|c\nb\nc\nd\n", "a-b|a-c|d"},
      {"#x.py\n# GMT Mon\n# \n1 2\n2 {}\n3 {}\n4 0\n", "1-2|1-3|4"},
      {",a,b\na,False,True\nb,True,False\n", "a-b"},
      {"0,2,inf\n2,0,NaN\ninf,NaN,0\n", "0-1|2"},
  });
  ExpectErrors({{"a,b\n1,1.23457E+15\n2,1\n", "lost digits"}});
}

TEST(Where, KeepsTheEdgesThatMeetEveryCondition) {
  const std::string table = "u,v,score,kind\n1,2,700,road\n2,3,1000,rail\n3,4,90,road\n4,5,,road\n";
  EXPECT_EQ(Read(table, {.where = {"score>=700"}}), "1-2|2-3");
  EXPECT_EQ(Read(table, {.where = {"Score > 80", "4 != 'rail'"}}), "1-2|3-4");
  EXPECT_EQ(Read("graph { a -- b [w=1]; b -- c [w=2] }", {.where = {"w=2.0"}}), "b-c|a");
  for (const auto& [condition, cause] : Cases{{"scor>1", "neither a column's name"},
                                              {"score>5000", "none of the 4 edges"},
                                              {"kind>3", "line 2: --where cannot order"},
                                              {"score>1 and score<5", "one condition"}}) {
    EXPECT_NE(Read(table, {.where = {condition}}).find(cause), std::string::npos) << condition;
  }
  EXPECT_NE(Read("p edge 2 1\ne 1 2\n", {.where = {"w>1"}}).find("no edge has"), std::string::npos);
}

TEST(TwoModes, KeepEqualNamesApart) {
  EXPECT_EQ(Read("person,board\n1,1\n2,1\n", {.two_mode = true}),
            "board:1-person:1|board:1-person:2");
  EXPECT_EQ(Read("person,board\nann,x\n", {.header = true, .two_mode = true}), "ann-x");
  EXPECT_EQ(Read(",p,q,r\na,1,0,0\nb,1,1,0\n", {.two_mode = true}), "a-p|b-p|b-q|r");
  ExpectGraphs({{"% bip unweighted\n1 1\n", "left:1-right:1"},
                {"%%MatrixMarket matrix coordinate pattern general\n1 2 1\n1 2\n",
                 "column:2-row:1|column:1"}});
}

}  // namespace
}  // namespace k2ga::formats
