#include "client/dashboard/form.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_replace.h>
#include <httplib.h>

#include "client/app/probability.h"
#include "client/app/reading_options.h"
#include "client/app/solve_options.h"
#include "client/formats/read_graph.h"
#include "common/status_macros.h"

namespace k2ga::dashboard {
namespace {

// A field left empty counts as absent, whether it takes text or a file.
std::vector<formats::InputFile> PartsNamed(const httplib::Request& form, const std::string& name) {
  std::vector<formats::InputFile> parts;
  for (const auto& [key, part] : form.files) {
    if (key == name && !(part.filename.empty() && part.content.empty()))
      parts.push_back({part.filename, part.content});
  }
  return parts;
}

formats::ReadOptions ReadingOf(const httplib::Request& form) {
  formats::ReadOptions options{.edge_attributes = true};  // For the downloads.
  for (const app::ReadingOption& option : app::ReadingOptions()) {
    for (const formats::InputFile& part : PartsNamed(form, option.name))
      app::SetOption(option, part.bytes, options);
  }
  return options;
}

std::string FieldOf(const app::ReadingOption& option) {
  std::string html = absl::StrCat("<label title='", option.help, "'>--", option.name, " ");
  if (option.choices.empty()) {
    const bool is_switch = std::holds_alternative<bool formats::ReadOptions::*>(option.field);
    return absl::StrCat(html, "<input name='", option.name, is_switch ? "' type='checkbox" : "",
                        "'></label>");
  }
  html += "<select name='" + option.name + "'><option value=''>automatic</option>";
  for (const std::string& choice : option.choices) html += "<option>" + choice + "</option>";
  return html + "</select></label>";
}

// The options' texts are the program's own, and hold nothing that HTML would read as markup.
std::string FieldOf(const app::SolveOption& option) {
  app::SolveSettings defaults;
  std::string html =
      absl::StrCat("<label title='", option.help, "'>", option.label, " <",
                   option.choices.empty() ? "input" : "select", " name='", option.name, "'");
  if (app::FileOf(option, defaults) != nullptr) return html + " type='file'></label>";
  if (std::holds_alternative<bool app::SolveSettings::*>(option.field))
    return html + " type='checkbox'></label>";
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
  std::vector<formats::InputFile> files = PartsNamed(form, "graph");
  if (files.empty()) return absl::InvalidArgumentError("choose a graph file first");
  std::vector<formats::InputFile> tables = PartsNamed(form, "nodes");
  K2GA_ASSIGN_OR_RETURN(
      formats::ParsedGraph graph,
      formats::ReadGraph(std::move(files),
                         tables.empty() ? formats::InputFile() : std::move(tables[0]),
                         ReadingOf(form)));
  app::NoteUseOfWeights(form.get_file_value("probability").content, graph);
  return graph;
}

absl::StatusOr<app::SolveSettings> SettingsOf(const httplib::Request& form) {
  app::SolveSettings settings{.node_column = ReadingOf(form).node_column};
  std::vector<std::string> files;
  for (const auto& [key, part] : form.files) {
    if (key == "graph") files.push_back(part.filename);
  }
  settings.label = app::LabelOf(files);
  settings.fewest_nodes = form.get_file_value("goal").content == "fewest";
  settings.order = form.get_file_value("goal").content == "order";
  (settings.order          ? settings.until
   : settings.fewest_nodes ? settings.target
                           : settings.k) = form.get_file_value("amount").content;
  for (const app::SolveOption& option : app::SolveOptions()) {
    httplib::MultipartFormData given = form.get_file_value(option.name.c_str());
    if (formats::InputFile* const file = app::FileOf(option, settings)) {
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
  for (const app::ReadingOption& option : app::ReadingOptions())
    fields["<!-- reading options -->"] += FieldOf(option);
  return absl::StrReplaceAll(absl::string_view(page.data(), page.size()), fields);
}

}  // namespace k2ga::dashboard
