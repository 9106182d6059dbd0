#include "client/app/reading_options.h"

#include "client/formats/read_graph.h"

namespace k2ga::app {
namespace {

void Take(const std::string& text, std::string& value) { value = text; }
void Take(const std::string& text, std::optional<bool>& value) { value = text == "yes"; }
void Take(const std::string& /*text*/, bool& value) { value = true; }
void Take(const std::string& text, std::vector<std::string>& values) { values.push_back(text); }

}  // namespace

std::span<const ReadingOption> ReadingOptions() {
  using Options = formats::ReadOptions;
  static const std::vector<ReadingOption> kOptions{
      {"format", &Options::format, "Its format", formats::FormatNames()},
      {"encoding", &Options::encoding, "Its encoding, as iconv names it"},
      {"header", &Options::header, "Whether the first row names the columns", {"yes", "no"}},
      {"comments",
       &Options::comments,
       "Whether rows that start with # or % are comments",
       {"yes", "no"}},
      {"source-column", &Options::source_column,
       "A name, or a position from 1; for several files, one for each with commas between"},
      {"target-column", &Options::target_column, "Likewise"},
      {"delimiter", &Options::delimiter, "One character, tab or space"},
      {"member", &Options::member, "The file in an archive, or the sheet of a workbook"},
      {"where", &Options::where,
       "Keep the edges that meet a condition such as score>=700; may be repeated"},
      {"node-column", &Options::node_column,
       "The column that names the nodes in --nodes, --costs and --weights"},
      {"lone-nodes", &Options::lone_nodes, "A row with one name is an isolated node"},
      {"two-mode", &Options::two_mode,
       "The ends are two kinds of node, so person 1 is not board 1"},
      {"keep-parallel", &Options::keep_parallel,
       "An edge that is listed twice is two, as a double circuit is; cutting the connection costs "
       "both"},
      {"drop-zones", &Options::drop_zones,
       "Leave out the zones of a TNTP file, and their connectors"},
      {"directed",
       &Options::directed,
       "Follow the arrows: pairs and components are strong ones, and supply, outbreaks and flows "
       "go one way",
       {},
       "Follow the arrows"},
      {"reverse-edges",
       &Options::reverse_edges,
       "As --directed, but from each target to its source",
       {},
       "Follow the arrows backward"},
  };
  return kOptions;
}

void SetOption(const ReadingOption& option, const std::string& text,
               formats::ReadOptions& options) {
  std::visit([&](auto field) { Take(text, options.*field); }, option.field);
}

}  // namespace k2ga::app
