#include "client/app/bundle.h"

#include <absl/strings/escaping.h>

#include "client/app/export.h"
#include "client/app/graph_json.h"
#include "client/app/picture/network_picture.h"

namespace k2ga::app {
namespace {

template <typename Message>
Message Decoded(const Json& text) {
  std::string bytes;
  Message message;
  if (!absl::Base64Unescape(text.get<std::string>(), &bytes) || !message.ParseFromString(bytes))
    throw std::invalid_argument("a message cannot be decoded");
  return message;
}

// Gives each edge its direction and its position, or that of the edge which it repeats.
void SeparateLinks(const v1::SolveRequest& request, formats::ParsedGraph& graph) {
  graph.separate_links = true;
  graph.directed = request.graph().directed();
  graph.reversed = request.graph().reversed();
  graph.keeps_parallel |= request.keep_parallel() || request.has_flow();
  for (formats::ParsedEdge& edge : graph.edges) edge.one_way = graph.directed;
  for (const uint32_t position : request.graph().two_way())
    graph.edges.at(position).one_way = false;
  absl::flat_hash_map<std::pair<uint64_t, uint32_t>, uint32_t> first;
  for (uint32_t i = 0; i < graph.edges.size(); ++i) {
    formats::ParsedEdge& edge = graph.edges[i];
    const std::pair way(edge.EndsKey(), edge.one_way ? edge.source : UINT32_MAX);
    edge.position = graph.keeps_parallel ? i : first.try_emplace(way, i).first->second;
  }
}

Inquiry InquiryIn(const Json& bundle, bool is_sweep) {
  auto request = Decoded<v1::SolveRequest>(bundle.at("request"));
  if (is_sweep) request.clear_goal();
  formats::ParsedGraph graph{.names = bundle.at("names").get<std::vector<std::string>>()};
  const v1::IndexedGraph& indexed = request.graph().indexed();
  for (int i = 0; i < indexed.sources_size(); ++i)
    graph.edges.push_back({indexed.sources(i), indexed.targets().at(i)});
  graph.keeps_parallel = request.remove_edges().keep_parallel();
  if (request.graph().directed() || request.has_flow()) SeparateLinks(request, graph);
  AddDetails(bundle.at("details"), graph);
  const SolveSettings settings{.weight_column = bundle.at("weights").get<std::string>(),
                               .command = bundle.at("command").get<std::string>()};
  Inquiry inquiry = MakeInquiry(
      request, std::make_shared<const formats::ParsedGraph>(std::move(graph)), settings);
  // The package words its own assumptions, with its keywords in the place of flags.
  inquiry.assumptions = bundle.at("notes").get<std::vector<std::string>>();
  NoteLists(request, inquiry);
  return inquiry;
}

absl::StatusOr<std::string> Render(const auto& answer, const v1::Result& last,
                                   const Inquiry& inquiry, const std::string& format) {
  if (format == "text") return AsText(Summarise(answer, inquiry, kForTerminal));
  if (format == "fragment") return PageFragment(PartsOf(answer, inquiry, kForTerminal), inquiry);
  if (format == "picture") return Dump(AsJson(DrawNetwork(last, inquiry)));
  return Export(answer, inquiry, format);
}

}  // namespace

absl::StatusOr<std::string> RenderBundle(const std::string& bundle, const std::string& format) try {
  const Json parsed = Json::parse(bundle);
  std::vector<SweepPoint> points;
  for (const Json& each : parsed.at("results"))
    points.push_back({each.value("budget", 0.0), Decoded<v1::SolveResponse>(each.at("message"))});
  const bool is_sweep = parsed.at("results").at(0).contains("budget");
  const Inquiry inquiry = InquiryIn(parsed, is_sweep);
  const v1::SolveResponse& last = points.back().message;
  return is_sweep ? Render(std::span<const SweepPoint>(points), last.result(), inquiry, format)
                  : Render(last, last.result(), inquiry, format);
} catch (const std::exception& error) {
  return absl::InvalidArgumentError(std::string("the input is no bundle of the Python package: ") +
                                    error.what());
}

}  // namespace k2ga::app
