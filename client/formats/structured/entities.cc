#include "client/formats/structured/entities.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <map>
#include <optional>

#include "client/formats/bytes/decode.h"

namespace k2ga::formats {
namespace {

constexpr int64_t kFirstLatin1 = 160;
constexpr std::array<std::string_view, 96> kLatin1{
    "nbsp",   "iexcl",  "cent",   "pound",  "curren", "yen",    "brvbar", "sect",   "uml",
    "copy",   "ordf",   "laquo",  "not",    "shy",    "reg",    "macr",   "deg",    "plusmn",
    "sup2",   "sup3",   "acute",  "micro",  "para",   "middot", "cedil",  "sup1",   "ordm",
    "raquo",  "frac14", "frac12", "frac34", "iquest", "Agrave", "Aacute", "Acirc",  "Atilde",
    "Auml",   "Aring",  "AElig",  "Ccedil", "Egrave", "Eacute", "Ecirc",  "Euml",   "Igrave",
    "Iacute", "Icirc",  "Iuml",   "ETH",    "Ntilde", "Ograve", "Oacute", "Ocirc",  "Otilde",
    "Ouml",   "times",  "Oslash", "Ugrave", "Uacute", "Ucirc",  "Uuml",   "Yacute", "THORN",
    "szlig",  "agrave", "aacute", "acirc",  "atilde", "auml",   "aring",  "aelig",  "ccedil",
    "egrave", "eacute", "ecirc",  "euml",   "igrave", "iacute", "icirc",  "iuml",   "eth",
    "ntilde", "ograve", "oacute", "ocirc",  "otilde", "ouml",   "divide", "oslash", "ugrave",
    "uacute", "ucirc",  "uuml",   "yacute", "thorn",  "yuml"};

std::optional<std::string> DecodeEntity(std::string_view name) {
  static const std::map<std::string_view, std::string> kNamed{
      {"amp", "&"}, {"lt", "<"}, {"gt", ">"}, {"quot", "\""}, {"apos", "'"}};
  if (const auto named = kNamed.find(name); named != kNamed.end()) return named->second;
  if (const auto* const latin = std::ranges::find(kLatin1, name); latin != kLatin1.end())
    return EncodeUtf8(kFirstLatin1 + (latin - kLatin1.begin()));
  if (!name.starts_with('#')) return std::nullopt;
  const bool hex = name.starts_with("#x") || name.starts_with("#X");
  name.remove_prefix(hex ? 2 : 1);
  int64_t code = 0;
  const auto [end, error] = std::from_chars(name.begin(), name.end(), code, hex ? 16 : 10);
  if (error != std::errc() || end != name.end()) return std::nullopt;
  return EncodeUtf8(code);
}

}  // namespace

std::string DecodeEntities(std::string_view text) {
  constexpr size_t kLongestEntity = 12;
  std::string value;
  for (size_t at = 0; at < text.size(); ++at) {
    const size_t end =
        text[at] == '&' ? text.substr(at, kLongestEntity).find(';') : std::string_view::npos;
    const auto entity =
        end == std::string_view::npos ? std::nullopt : DecodeEntity(text.substr(at + 1, end - 1));
    value += entity.value_or(std::string(1, text[at]));
    if (entity) at += end;
  }
  return value;
}

}  // namespace k2ga::formats
