#include "client/formats/bytes/signatures.h"

#include <algorithm>
#include <array>

#include "client/formats/text.h"

namespace k2ga::formats {
namespace {

using std::string_view_literals::operator""sv;

struct Signature {
  std::string_view magic;
  const char* what;
};

constexpr std::array<Signature, 23> kSignatures{{
    {"PAR1\x15", "Parquet; save it as CSV, or pass the table to Python's k2ga.solve"},
    {"ARROW1\0"sv, "Arrow or Feather; save it as CSV, or pass the table to Python's k2ga.solve"},
    {"\xD0\xCF\x11\xE0", "an old or encrypted Excel workbook; save it as .xlsx or CSV"},
    {"SQLite format 3", "an SQLite database or a GeoPackage; export its edges as CSV"},
    {"\x89HDF", "HDF5 or NetCDF; export its edges as CSV"},
    {"MATLAB 5.0 MAT", "a MAT-file; save it as a MATPOWER .m case or as CSV"},
    {"MATLAB 7.3 MAT", "a MAT-file; save it as a MATPOWER .m case or as CSV"},
    {"\x93NUMPY", "a NumPy array; pass it to Python's k2ga.solve"},
    {"\x80\x02", "a Python pickle; load it and pass the graph to k2ga.solve"},
    {"\x80\x03", "a Python pickle; load it and pass the graph to k2ga.solve"},
    {"\x80\x04", "a Python pickle; load it and pass the graph to k2ga.solve"},
    {"\x80\x05", "a Python pickle; load it and pass the graph to k2ga.solve"},
    {"X\n\0\0\0"sv, "R data; save the edges with write.csv"},
    {"RDX2\nX", "R data; save the edges with write.csv"},
    {"RDX3\nX", "R data; save the edges with write.csv"},
    {"\xE2\x9B\xBE gt", "graph-tool's binary format; save it as GraphML"},
    {"\0\0\x27\x0A"sv, "a shapefile, which names no nodes; export a table of edges"},
    {"\0\0\0\x0D\x0A\x09OSMHeader"sv, "OpenStreetMap PBF; make a graph of it first, as OSMnx does"},
    {"7z\xBC\xAF", "a 7-Zip archive; unpack it"},
    {"Rar!\x1A", "a RAR archive; unpack it"},
    {"%PDF-", "a PDF document and no graph"},
    {"\x89PNG", "a PNG image and no graph"},
    {"\xFF\xD8\xFF", "a JPEG image and no graph"},
}};

}  // namespace

void RefuseBinaryFormats(std::string_view bytes) {
  for (const auto& [magic, what] : kSignatures) {
    if (bytes.starts_with(magic)) throw FormatError(std::string("this is ") + what);
  }
}

void RefuseFailedDownloads(std::string_view text) {
  constexpr size_t kShort = 400;
  const std::string head =
      Lower(text.substr(std::min(text.find_first_not_of(" \t\n"), text.size()), kShort));
  if (head.starts_with("version https://git-lfs"))
    throw FormatError("this is a Git LFS pointer and not the file itself; run git lfs pull");
  if (head.find("annex/objects/") < head.find_first_of(" \t,\n"))
    throw FormatError("this is a git-annex pointer and not the file itself; run git annex get");
  if (head.starts_with("<!doctype html") ||
      (head.starts_with('<') && head.find("<html") != std::string::npos))
    throw FormatError("this is a web page and no graph; did a download fail?");
  if (text.size() > kShort || std::ranges::count(text, '\n') > 3) return;
  const std::string first = head.substr(0, head.find('\n'));
  for (const char* phrase :
       {"not found", "forbidden", "access denied", "accessdenied", "unauthorized", "bad request",
        "invalid request", "bad gateway", "gateway timeout", "service unavailable", "server error",
        "too many requests", "rate limit", "moved permanently", "error code:"}) {
    if (first.find(phrase) != std::string::npos)
      throw FormatError("this is the error message " +
                        Quote(Trim(text.substr(0, text.find('\n')))) +
                        " and no graph; did a download fail?");
  }
}

}  // namespace k2ga::formats
