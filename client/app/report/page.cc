#include "client/app/report/page.h"

namespace k2ga::app {
namespace {

// All rules are within one class, so that a notebook's own look stays as it is.
constexpr const char* kPageStyle = R"(<style>
.k2ga { max-width: 52rem; margin: 0 auto; padding: 1rem; font: 15px/1.45 system-ui, sans-serif;
  color: #1c2330; background: white; overflow-wrap: anywhere; }
.k2ga h1 { margin: 0.1em 0 0.4em; font-size: 1.7em; line-height: 1.2; }
.k2ga h2 { margin: 1.4em 0 0.3em; font-size: 1.15em; break-after: avoid; }
.k2ga h3 { margin: 1.3em 0 0.2em; font-size: 1em; break-after: avoid; }
.k2ga p { margin: 0.2em 0; }
.k2ga .question, .k2ga .note, .k2ga th { color: #5d6878; font-weight: normal; }
.k2ga .note { font-size: 0.87em; }
.k2ga figure { margin: 1em 0; border: 1px solid #dde2ea; border-radius: 6px; break-inside: avoid; }
.k2ga svg { display: block; width: 100%; height: auto; }
.k2ga table { margin: 0.7em 0 0.4em; border-collapse: collapse; }
.k2ga tr { break-inside: avoid; }
.k2ga th, .k2ga td { padding: 0.2em 0.7em; border-bottom: 1px solid #dde2ea; vertical-align: top; }
.k2ga .l { text-align: left; }
.k2ga .r { text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums; }
.k2ga ul { margin: 0; padding-left: 1.2em; }
.k2ga pre { padding: 0.6em; background: #f4f6f9; white-space: pre-wrap; }
@media print { .k2ga { padding: 0; font-size: 10pt; } .k2ga svg { max-height: 17cm; } }
</style>
)";

std::string Tagged(const std::string& tag, const std::string& text, const std::string& kind = "") {
  return '<' + tag + (kind.empty() ? "" : " class='" + kind + "'") + '>' + Escaped(text) + "</" +
         tag + ">\n";
}

}  // namespace

std::string PageFragment(const PageParts& parts, const Inquiry& inquiry) {
  const Summary& summary = parts.summary;
  std::string html = std::string("<div class='k2ga'>\n") + kPageStyle;
  const bool both = !inquiry.title.empty() && !inquiry.question.empty();
  html += Tagged("p", inquiry.title + (both ? ": " : "") + inquiry.question, "question") +
          Tagged("h1", summary.headline);
  for (const std::string& sentence : summary.sentences) html += Tagged("p", sentence);
  for (const std::string& figure : parts.figures) html += "<figure>" + figure + "</figure>\n";
  for (const Table& table : summary.tables) html += AsHtml(table);
  if (!inquiry.assumptions.empty() || !parts.notes.empty()) {
    html += Tagged("h2", "What this rests on") + "<ul>\n";
    for (const auto* const lines : {&inquiry.assumptions, &parts.notes}) {
      for (const std::string& line : *lines) html += Tagged("li", line);
    }
    html += "</ul>\n";
  }
  if (!inquiry.command.empty()) {
    html += Tagged("h2", "To repeat it") + Tagged("pre", inquiry.command) +
            Tagged("p", "A solve that its time limit ends may give another answer on another run.",
                   "note");
  }
  return html + "</div>\n";
}

std::string WholePage(const PageParts& parts, const Inquiry& inquiry) {
  return "<!DOCTYPE html>\n<html lang='en'>\n<head>\n<meta charset='utf-8'>\n"
         "<meta name='viewport' content='width=device-width, initial-scale=1'>\n"
         "<meta http-equiv='Content-Security-Policy' content=\"default-src 'none'; style-src "
         "'unsafe-inline'\">\n" +
         Tagged("title", parts.summary.headline) + "</head>\n<body>\n" +
         PageFragment(parts, inquiry) + "</body>\n</html>\n";
}

}  // namespace k2ga::app
