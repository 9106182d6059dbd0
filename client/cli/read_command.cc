#include "client/app/graph_json.h"
#include "client/app/side_files.h"
#include "client/cli/commands.h"
#include "client/formats/text.h"
#include "common/status_macros.h"

namespace k2ga::cli {

absl::Status Read(Session& session) {
  K2GA_ASSIGN_OR_RETURN(const formats::ParsedGraph graph, session.ReadFiles());
  v1::SolveRequest request;
  K2GA_RETURN_IF_ERROR(app::AddSideFiles(graph, session.arguments().solve, request));
  if (session.arguments().json) {
    session.Print(app::GraphAsJson(graph, request) + '\n');
    return absl::OkStatus();
  }
  constexpr size_t kShown = 20;
  for (const auto [source, target] :
       std::span(graph.edges).first(std::min(kShown, graph.edges.size())))
    session.Print(formats::Quote(graph.names[source]) + " -- " +
                  formats::Quote(graph.names[target]) + '\n');
  if (graph.edges.size() > kShown) session.Print("... and more; --json gives all.\n");
  return absl::OkStatus();
}

}  // namespace k2ga::cli
