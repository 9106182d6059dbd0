#pragma once

#include "client/app/report/summary.h"

namespace k2ga::app {

// What a page shows beside the inquiry.
struct PageParts {
  Summary summary;
  std::vector<std::string> figures;  // Each an SVG element.
  std::vector<std::string> notes;    // The server's.
};

// One HTML file that loads nothing and runs nothing.
[[nodiscard]] std::string WholePage(const PageParts& parts, const Inquiry& inquiry);

// Its body alone, with the styles that it needs, for a notebook.
[[nodiscard]] std::string PageFragment(const PageParts& parts, const Inquiry& inquiry);

}  // namespace k2ga::app
