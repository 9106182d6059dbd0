#include "client/dashboard/form.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_replace.h>
#include <httplib.h>

#include "client/app/probability.h"
#include "client/app/reading_options.h"
#include "client/app/report/inquiry.h"
#include "client/app/solve_options.h"
#include "client/formats/read_graph.h"
#include "common/status_macros.h"

namespace k2ga::dashboard {
namespace {

// Ends the name of the field in which a list is typed, beside that for its file.
constexpr const char* kTyped = "-typed";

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
  formats::ReadOptions options{.edge_attributes = true,
                               .link_details = true};  // For the downloads.
  for (const app::ReadingOption& option : app::ReadingOptions()) {
    for (const formats::InputFile& part : PartsNamed(form, option.name))
      app::SetOption(option, part.bytes, options);
  }
  return options;
}

std::string FieldOf(const app::ReadingOption& option) {
  std::string html = absl::StrCat("<label title='", option.help, "'>",
                                  option.label.empty() ? "--" + option.name : option.label, " ");
  if (option.choices.empty()) {
    const bool is_switch = std::holds_alternative<bool formats::ReadOptions::*>(option.field);
    return absl::StrCat(html, "<input name='", option.name, is_switch ? "' type='checkbox" : "",
                        "'></label>");
  }
  html += "<select name='" + option.name + "'><option value=''>automatic</option>";
  for (const std::string& choice : option.choices) html += "<option>" + choice + "</option>";
  return html + "</select></label>";
}

// An objective as a question, and any other choice as it is.
std::string InPlainWords(const std::string& choice) {
  static const std::map<std::string, std::string> kQuestions{
      {"pairs", "What splits the network most?"},
      {"supplied", "What cuts off most supply?"},
      {"served", "What sheds most load, within capacities?"},
      {"intact", "What breaks most of what needs it?"},
      {"", "automatic"},
      {"outbreak", "Whom should we vaccinate?"},
      {"largest-component", "What leaves no large part?"},
      {"components", "What leaves the most pieces?"},
      {"pairs-within", "What breaks most short paths?"}};
  const auto question = kQuestions.find(choice);
  return question == kQuestions.end() ? choice : question->second;
}

// The options' texts are the program's own, and hold nothing that HTML would read as markup.
std::string FieldOf(const app::SolveOption& option) {
  app::SolveSettings defaults;
  std::string html =
      absl::StrCat("<label title='", option.help, "'>", option.label, " <",
                   option.choices.empty() ? "input" : "select", " name='", option.name, "'");
  if (app::TakesList(option) || app::TakesAttribute(option)) {
    return absl::StrCat(html, " type='file'><input name='", option.name, kTyped, "' aria-label='",
                        option.label, ", typed' placeholder='",
                        app::TakesList(option) ? "or names, or attribute=value" : "or an attribute",
                        "'></label>");
  }
  if (app::FileOf(option, defaults) != nullptr) return html + " type='file'></label>";
  if (std::holds_alternative<bool app::SolveSettings::*>(option.field))
    return html + " type='checkbox'></label>";
  if (option.choices.empty()) {
    const auto* const text = std::get_if<std::string app::SolveSettings::*>(&option.field);
    return html + " value='" + (text == nullptr ? "" : defaults.**text) + "'></label>";
  }
  html += '>';
  for (const std::string& choice : option.choices)
    absl::StrAppend(&html, "<option value='", choice, "'>", InPlainWords(choice), "</option>");
  return html + "</select></label>";
}

// The command that does what the form asks, in the folder of its files.
std::string CommandOf(const httplib::Request& form) {
  const std::string goal = form.get_file_value("goal").content;
  const std::string amount = form.get_file_value("amount").content;
  std::vector<std::string> words{"k2ga", goal == "sweep" || goal == "order" ? goal : "solve"};
  for (const formats::InputFile& file : PartsNamed(form, "graph")) words.push_back(file.name);
  if (goal == "fewest") words.emplace_back("--fewest-nodes");
  words.insert(words.end(), {goal == "order"    ? "--until"
                             : goal == "fewest" ? "--target"
                                                : "-k",
                             amount});
  const auto add = [&](const std::string& flag, const std::string& field, bool is_switch,
                       const std::string& usual = "") {
    for (const formats::InputFile& part : PartsNamed(form, field)) {
      if (part.name.empty() && part.bytes == usual) continue;
      words.push_back("--" + flag);
      if (!is_switch) words.push_back(part.name.empty() ? part.bytes : part.name);
    }
  };
  add("nodes", "nodes", false);
  for (const app::ReadingOption& option : app::ReadingOptions())
    add(option.name, option.name,
        std::holds_alternative<bool formats::ReadOptions::*>(option.field));
  for (const app::SolveOption& option : app::SolveOptions()) {
    // A sweep has a time limit of its own, so only a choice that is the default goes unsaid.
    const auto* const text = std::get_if<std::string app::SolveSettings::*>(&option.field);
    add(option.name, option.name, std::holds_alternative<bool app::SolveSettings::*>(option.field),
        text != nullptr && !option.choices.empty() ? app::SolveSettings().**text : "");
    add(option.name, option.name + kTyped, false);
  }
  return app::AsCommand(words);
}

absl::StatusOr<app::SolveSettings> SettingsOf(const httplib::Request& form) {
  app::SolveSettings settings{.node_column = ReadingOf(form).node_column};
  std::vector<std::string> files;
  for (const auto& [key, part] : form.files) {
    if (key == "graph") files.push_back(part.filename);
  }
  settings.label = app::LabelOf(files);
  settings.command = CommandOf(form);
  settings.fewest_nodes = form.get_file_value("goal").content == "fewest";
  settings.order = form.get_file_value("goal").content == "order";
  (settings.order          ? settings.until
   : settings.fewest_nodes ? settings.target
                           : settings.k) = form.get_file_value("amount").content;
  for (const app::SolveOption& option : app::SolveOptions()) {
    httplib::MultipartFormData given = form.get_file_value(option.name.c_str());
    if (formats::InputFile* const file = app::FileOf(option, settings)) {
      const std::string typed = form.get_file_value((option.name + kTyped).c_str()).content;
      if (!typed.empty() && !given.filename.empty())
        return absl::InvalidArgumentError(option.label +
                                          ": choose a file or type a list, not both");
      *file = typed.empty()
                  ? formats::InputFile{std::move(given.filename), std::move(given.content)}
                  : formats::InputFile{.name = typed, .typed = true};
    } else if (!given.content.empty()) {
      K2GA_RETURN_IF_ERROR(app::SetOption(option, given.content, settings));
    }
  }
  return settings;
}

}  // namespace

absl::StatusOr<formats::ParsedGraph> GraphOf(const httplib::Request& form,
                                             const app::SolveSettings& settings) {
  std::vector<formats::InputFile> files = PartsNamed(form, "graph");
  if (files.empty()) return absl::InvalidArgumentError("choose a graph file first");
  std::vector<formats::InputFile> tables = PartsNamed(form, "nodes");
  formats::ReadOptions reading = ReadingOf(form);
  app::AdaptReading(settings, reading);
  K2GA_ASSIGN_OR_RETURN(
      formats::ParsedGraph graph,
      formats::ReadGraph(std::move(files),
                         tables.empty() ? formats::InputFile() : std::move(tables[0]), reading));
  app::NoteUseOfWeights(form.get_file_value("probability").content, graph);
  return graph;
}

absl::StatusOr<Submission> SubmissionOf(const httplib::Request& form) {
  K2GA_ASSIGN_OR_RETURN(app::SolveSettings settings, SettingsOf(form));
  K2GA_ASSIGN_OR_RETURN(formats::ParsedGraph graph, GraphOf(form, settings));
  K2GA_RETURN_IF_ERROR(app::TakeWhatTheFileKnows(graph, settings));
  return Submission{std::make_shared<const formats::ParsedGraph>(std::move(graph)),
                    std::move(settings)};
}

std::string WithOptionFields(std::string_view page) {
  std::map<std::string, std::string> fields;
  for (const app::SolveOption& option : app::SolveOptions()) {
    const char* const group =
        option.group == app::SolveOption::Group::kProblem ? "problem" : "search";
    fields[option.prominent ? "<!-- " + option.name + " -->"
                            : absl::StrCat("<!-- ", group, " options -->")] += FieldOf(option);
  }
  for (const app::ReadingOption& option : app::ReadingOptions())
    fields[option.label.empty() ? "<!-- reading options -->" : "<!-- problem options -->"] +=
        FieldOf(option);
  return absl::StrReplaceAll(absl::string_view(page.data(), page.size()), fields);
}

}  // namespace k2ga::dashboard
