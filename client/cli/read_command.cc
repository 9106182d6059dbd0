#include "client/app/bundle.h"
#include "client/app/graph_json.h"
#include "client/app/report/names.h"
#include "client/app/side_files.h"
#include "client/cli/commands.h"
#include "client/formats/nodes/edge_finder.h"
#include "client/formats/text.h"
#include "common/files.h"
#include "common/status_macros.h"

// The commands that need no server.
namespace k2ga::cli {

absl::Status Read(Session& session) {
  K2GA_ASSIGN_OR_RETURN(const SharedGraph graph, session.ReadFiles());
  const app::SolveSettings& settings = session.arguments().solve;
  v1::SolveRequest request;
  K2GA_RETURN_IF_ERROR(app::AddSideFiles(*graph, settings, request));
  if (session.arguments().json) {
    session.Print(app::GraphAsJson(*graph, request, settings) + '\n');
    return absl::OkStatus();
  }
  constexpr size_t kShown = 20;
  const app::Names names(graph);
  for (const formats::ParsedEdge edge :
       std::span(graph->edges).first(std::min(kShown, graph->edges.size()))) {
    session.Print(
        formats::NameOfEdge(*graph, edge) +
        (graph->link_ids.empty() ? "" : "  " + formats::Printable(names.ShortLink(edge))) + '\n');
  }
  if (graph->edges.size() > kShown) session.Print("... and more; --json gives all.\n");
  return absl::OkStatus();
}

absl::Status Render(Session& session) {
  K2GA_ASSIGN_OR_RETURN(const std::string bundle, ReadFile("/dev/stdin"));
  K2GA_ASSIGN_OR_RETURN(const std::string text,
                        app::RenderBundle(bundle, session.arguments().rendered_as));
  session.Print(text);
  return absl::OkStatus();
}

}  // namespace k2ga::cli
