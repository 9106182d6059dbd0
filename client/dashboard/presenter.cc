#include "client/dashboard/presenter.h"

#include <cmath>
#include <set>

#include "client/app/lists.h"
#include "client/app/order.h"
#include "client/app/picture/network_picture.h"
#include "client/app/report/summary.h"
#include "client/formats/nodes/shapes.h"
#include "client/formats/text.h"

namespace k2ga::dashboard {
namespace {

formats::ParsedGraph WatchedGraphOf(const v1::WatchSolveResponse& watched) {
  const v1::IndexedGraph& message = watched.graph();
  formats::ParsedGraph graph{.names = {message.labels().begin(), message.labels().end()}};
  // Labels need not differ, but names must.
  if (std::set(graph.names.begin(), graph.names.end()).size() != message.node_count()) {
    graph.names.resize(message.node_count());
    for (uint32_t node = 0; node < graph.names.size(); ++node) {
      if (!graph.names[node].empty())
        graph.attributes["label"].push_back({node, graph.names[node]});
      graph.names[node] = std::to_string(node);
    }
  }
  for (int i = 0; i < message.sources_size(); ++i)
    graph.edges.push_back({message.sources(i), message.targets(i)});
  graph.directed = watched.summary().directed();
  graph.reversed = watched.summary().reversed();
  graph.separate_links = !watched.edge_positions().empty();
  for (int i = 0; i < watched.edge_positions_size(); ++i) {
    graph.edges.at(i).position = watched.edge_positions(i);
    graph.edges.at(i).one_way = graph.directed;
  }
  for (const uint32_t edge : watched.two_way()) graph.edges.at(edge).one_way = false;
  const v1::Positions& positions = message.positions();
  for (int node = 0; node < positions.x_size(); ++node) {
    if (std::isnan(positions.x(node))) continue;
    const auto owner = static_cast<uint32_t>(node);
    graph.attributes[positions.geographic() ? "longitude" : "x"].push_back(
        {owner, formats::Spelled(positions.x(node))});
    graph.attributes[positions.geographic() ? "latitude" : "y"].push_back(
        {owner, formats::Spelled(positions.y(node))});
  }
  return graph;
}

// For each link that is not straight: its two nodes, the x and y of its bends, and its position.
app::Json BendsOf(const formats::ParsedGraph& graph) {
  app::Json bends = app::Json::array();
  const std::optional<formats::Positions> positions = formats::FindPositions(graph);
  if (!positions) return bends;
  const std::vector<formats::Shape> shapes = formats::FindShapes(graph, *positions);
  for (size_t edge = 0; edge < shapes.size(); ++edge) {
    if (shapes[edge].size() <= 2) continue;
    app::Json points = app::Json::array();
    for (const auto [x, y] : std::span(shapes[edge]).subspan(1, shapes[edge].size() - 2))
      points.push_back({x, y});
    bends.push_back({graph.edges[edge].source, graph.edges[edge].target, std::move(points),
                     uint32_t{graph.edges[edge].position}});
  }
  return bends;
}

// Each node that has a label, with what it is called.
app::Json LabelsOf(const app::Names& names) {
  app::Json labels = app::Json::array();
  for (uint32_t node = 0; node < names.graph()->names.size(); ++node) {
    if (names.ShortNode(node) != names.graph()->names[node])
      labels.push_back({node, names.Node(node)});
  }
  return labels;
}

// The short names of the first of what is removed, for the map. A result has the most harmful
// first.
std::vector<std::string> TagsOf(const v1::Solution& solution, const app::Names& names) {
  constexpr size_t kMostTags = 15;
  std::vector<std::string> tags;
  if (names.graph() == nullptr) return tags;
  for (const uint32_t node : app::IndicesOf(solution.nodes(), *names.graph())) {
    if (tags.size() < kMostTags) tags.push_back(names.ShortNode(node));
  }
  for (const formats::ParsedEdge edge : app::EdgesOf(solution.edges(), *names.graph())) {
    if (tags.size() < kMostTags) tags.push_back(names.ShortLink(edge));
  }
  return tags;
}

}  // namespace

app::Inquiry InquiryOf(const v1::WatchSolveResponse& watched) {
  return {.names = app::Names(watched.has_graph() ? std::make_shared<const formats::ParsedGraph>(
                                                        WatchedGraphOf(watched))
                                                  : nullptr),
          .background = {.gone_nodes = {watched.already_removed().begin(),
                                        watched.already_removed().end()},
                         .sources = {watched.sources().begin(), watched.sources().end()},
                         .weights = {watched.weights().begin(), watched.weights().end()}},
          .title = watched.summary().label(),
          .unit = watched.weights().empty() ? "" : "in weight",
          .distance = watched.summary().distance(),
          .directed = watched.summary().directed()};
}

void Presenter::Introduce(const v1::WatchSolveResponse& message, app::Json& shown) {
  if (!inquiry_) inquiry_ = std::make_shared<const app::Inquiry>(InquiryOf(message));
  so_far_.set_objective(message.summary().objective());
  if (message.summary().has_initial_objective()) initial_ = {message.summary().initial_objective()};
  shown["question"] = inquiry_->question;
  shown["assumptions"] = inquiry_->assumptions;
  shown["noun"] = inquiry_->names.Noun(message.summary().removes_edges());
  if (!message.has_graph()) return;
  shown["labels"] = LabelsOf(inquiry_->names);
  shown["bends"] = BendsOf(*inquiry_->graph());
}

app::Json Presenter::Present(const v1::WatchSolveResponse& message) {
  app::Json shown = app::Json::object();
  if (message.has_summary()) Introduce(message, shown);
  const v1::SolveResponse& update = message.update();
  if (update.has_solution() || update.has_result()) {
    const v1::Solution& latest =
        update.has_result() ? update.result().solution() : update.solution();
    *so_far_.mutable_solution() = latest;
    shown["names"] = inquiry_->names.OfChoices(latest);
    shown["tags"] = TagsOf(latest, inquiry_->names);
    if (latest.has_curve()) shown["plot"] = app::OrderAsSvg(latest, update.result().baselines());
  }
  if (!so_far_.has_solution()) return shown;
  if (update.progress().has_bound())
    so_far_.mutable_solution()->set_bound(update.progress().bound());
  const v1::Solution& solution = so_far_.solution();
  const app::Wording wording(so_far_.objective(), initial_, solution, *inquiry_);
  shown["title"] = wording.Title();
  shown["summary"] = app::AsJson(
      update.has_result() ? app::Summarise(update, *inquiry_, app::kForPage)
                          : app::Summary{wording.Headline(solution),
                                         {wording.WhatIsLeft(solution), wording.Bound(solution)}});
  return shown;
}

app::Json PreviewOf(formats::ParsedGraph graph) {
  app::Inquiry inquiry{
      .names = app::Names(std::make_shared<const formats::ParsedGraph>(std::move(graph)))};
  const formats::ParsedGraph& read = *inquiry.graph();
  app::Json preview{{"read", read.Summary()}, {"attributes", app::Json::array()}};
  for (const auto& [name, values] : read.attributes) preview["attributes"].push_back(name);
  // A grid's file has capacities.
  preview["question"] =
      read.utility && !read.utility->flow_rules.capacities.empty() && !read.utility->computed
          ? "served"
          : "supplied";
  app::SolveSettings settings{.objective = "supplied"};
  if (app::TakeWhatTheFileKnows(read, settings).ok() && settings.own_supply) {
    preview["supply"] = settings.own_supply->description;
    inquiry.background.sources = settings.own_supply->sources;
  }
  preview["picture"] = app::AsSvg(app::DrawNetwork({}, inquiry), "The network");
  return preview;
}

}  // namespace k2ga::dashboard
