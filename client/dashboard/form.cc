#include "client/dashboard/form.h"

#include <httplib.h>

#include "client/formats/read_graph.h"

namespace k2ga::dashboard {
namespace {

formats::ReadOptions ReadingOf(const httplib::Request& form) {
  const auto field = [&](const char* name) { return form.get_file_value(name).content; };
  formats::ReadOptions options{field("format"), field("encoding"), field("delimiter"),
                               field("source-column"), field("target-column")};
  if (!field("header").empty()) options.header = field("header") == "yes";
  if (!field("comments").empty()) options.comments = field("comments") == "yes";
  options.lone_nodes = form.has_file("lone-nodes");
  return options;
}

}  // namespace

absl::StatusOr<formats::ParsedGraph> GraphOf(const httplib::Request& form) {
  httplib::MultipartFormData file = form.get_file_value("graph");
  if (file.filename.empty()) return absl::InvalidArgumentError("choose a graph file first");
  return formats::ReadGraph(std::move(file.content), file.filename, ReadingOf(form));
}

app::SolveSettings SettingsOf(const httplib::Request& form) {
  const auto field = [&](const char* name) { return form.get_file_value(name).content; };
  const auto file = [&](const char* name) {
    return app::NamedBytes{form.get_file_value(name).filename, field(name)};
  };
  app::SolveSettings settings;
  settings.fewest_nodes = field("goal") == "fewest";
  (settings.fewest_nodes ? settings.target : settings.k) = field("amount");
  settings.objective = field("objective");
  settings.time_limit = field("time-limit");
  settings.protect = file("protect");
  settings.already_removed = file("already-removed");
  settings.costs = file("costs");
  return settings;
}

}  // namespace k2ga::dashboard
