#include "client/dashboard/form.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_replace.h>
#include <httplib.h>

#include "client/app/solve_options.h"
#include "client/formats/read_graph.h"
#include "common/status_macros.h"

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

// The options' texts are the program's own, and hold nothing that HTML would read as markup.
std::string FieldOf(const app::SolveOption& option) {
  app::SolveSettings defaults;
  std::string html =
      absl::StrCat("<label title='", option.help, "'>", option.label, " <",
                   option.choices.empty() ? "input" : "select", " name='", option.name, "'");
  if (app::FileOf(option, defaults) != nullptr) return html + " type='file'></label>";
  if (option.choices.empty()) {
    const auto* const text = std::get_if<std::string app::SolveSettings::*>(&option.field);
    return html + " value='" + (text == nullptr ? "" : defaults.**text) + "'></label>";
  }
  html += '>';
  for (const std::string& choice : option.choices) html += "<option>" + choice + "</option>";
  return html + "</select></label>";
}

}  // namespace

absl::StatusOr<formats::ParsedGraph> GraphOf(const httplib::Request& form) {
  httplib::MultipartFormData file = form.get_file_value("graph");
  if (file.filename.empty()) return absl::InvalidArgumentError("choose a graph file first");
  return formats::ReadGraph(std::move(file.content), file.filename, ReadingOf(form));
}

absl::StatusOr<app::SolveSettings> SettingsOf(const httplib::Request& form) {
  app::SolveSettings settings;
  settings.fewest_nodes = form.get_file_value("goal").content == "fewest";
  (settings.fewest_nodes ? settings.target : settings.k) = form.get_file_value("amount").content;
  for (const app::SolveOption& option : app::SolveOptions()) {
    httplib::MultipartFormData given = form.get_file_value(option.name.c_str());
    if (app::NamedBytes* const file = app::FileOf(option, settings)) {
      *file = {std::move(given.filename), std::move(given.content)};
    } else if (!given.content.empty()) {
      K2GA_RETURN_IF_ERROR(app::SetOption(option, given.content, settings));
    }
  }
  return settings;
}

std::string WithOptionFields(std::string_view page) {
  std::map<std::string, std::string> fields;
  for (const app::SolveOption& option : app::SolveOptions()) {
    const char* const group =
        option.group == app::SolveOption::Group::kProblem ? "problem" : "search";
    fields[absl::StrCat("<!-- ", option.prominent ? "prominent" : group, " options -->")] +=
        FieldOf(option);
  }
  return absl::StrReplaceAll(absl::string_view(page.data(), page.size()), fields);
}

}  // namespace k2ga::dashboard
