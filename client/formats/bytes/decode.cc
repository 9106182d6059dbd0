#include "client/formats/bytes/decode.h"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <memory>

#include "client/formats/bytes/signatures.h"
#include "client/formats/text.h"

namespace k2ga::formats {
namespace {

using std::string_view_literals::operator""sv;

constexpr std::string_view kUtf8Mark = "\xEF\xBB\xBF";
constexpr size_t kBlock = 1 << 16;

// The length of the well-formed sequence that starts the text; 0 if there is none.
size_t SequenceLength(std::string_view text) {
  const auto byte = [&](size_t i) { return i < text.size() ? static_cast<uint8_t>(text[i]) : 0; };
  const int lead = byte(0);
  if (lead < 0x80) return 1;
  if (lead < 0xC2 || lead > 0xF4) return 0;
  const size_t length = 2 + (lead >= 0xE0 ? 1 : 0) + (lead >= 0xF0 ? 1 : 0);
  for (size_t i = 1; i < length; ++i) {
    if ((byte(i) & 0xC0) != 0x80) return 0;
  }
  const bool overlong = (lead == 0xE0 && byte(1) < 0xA0) || (lead == 0xF0 && byte(1) < 0x90);
  const bool no_character = (lead == 0xED && byte(1) > 0x9F) || (lead == 0xF4 && byte(1) > 0x8F);
  return overlong || no_character ? 0 : length;
}

struct Utf8Census {
  size_t first_invalid = std::string_view::npos;
  int64_t invalid = 0;
  int64_t multibyte = 0;
};

Utf8Census TakeCensus(std::string_view text) {
  Utf8Census census;
  for (size_t at = 0; at < text.size(); ++at) {
    if ((text[at] & 0x80) == 0) continue;
    if (const size_t length = SequenceLength(text.substr(at)); length > 0) {
      ++census.multibyte;
      at += length - 1;
    } else if (census.invalid++ == 0) {
      census.first_invalid = at;
    }
  }
  return census;
}

std::string Convert(std::string& bytes, const std::string& encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<intptr_t>(converter) == -1) {
    throw FormatError("the encoding " + Quote(encoding) +
                      " is not known; name another with --encoding");
  }
  const std::unique_ptr<void, int (*)(iconv_t)> closer(converter, iconv_close);
  std::string text;
  std::array<char, kBlock> block{};
  char* input = bytes.data();
  for (size_t left = bytes.size(); left > 0;) {
    char* output = block.data();
    size_t room = block.size();
    const bool failed =
        iconv(converter, &input, &left, &output, &room) == SIZE_MAX && errno != E2BIG;
    text.append(block.data(), output);
    if (failed) {
      throw FormatError(LineAt(text, text.size()),
                        "this is not " + Printable(encoding) +
                            " text, or it is cut short; name its encoding with --encoding");
    }
  }
  return text;
}

// What the bytes say of their own encoding; empty if nothing.
std::string MarkedEncoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  // Without a mark, UTF-16 shows in the zero halves of its separators and digits.
  const std::string_view head = bytes.substr(0, 4096);
  std::array<size_t, 2> zeros{};
  for (size_t i = 0; i < head.size(); ++i) zeros[i % 2] += head[i] == '\0' ? 1 : 0;
  if (zeros[1] > 8 * zeros[0] && zeros[1] > head.size() / 32) return "UTF-16LE";
  if (zeros[0] > 8 * zeros[1] && zeros[0] > head.size() / 32) return "UTF-16BE";
  return "";
}

std::string DeclaredEncoding(std::string_view bytes) {
  if (!bytes.starts_with("<?xml")) return "";
  const std::string_view declaration = bytes.substr(0, bytes.find("?>"));
  const size_t open = declaration.find_first_of("\"'", declaration.find("encoding"));
  if (open == std::string_view::npos) return "";
  const std::string_view rest = declaration.substr(open + 1);
  return std::string(rest.substr(0, rest.find(declaration[open])));
}

std::string ToUtf8(std::string bytes, const ReadOptions& options, std::vector<std::string>& notes) {
  std::string encoding = options.encoding.empty() ? MarkedEncoding(bytes) : options.encoding;
  if (encoding.empty()) {
    const Utf8Census census = TakeCensus(bytes);
    if (census.invalid == 0) return bytes;
    encoding = DeclaredEncoding(bytes);
    if (encoding.empty() || Lower(encoding).starts_with("utf")) {
      // Windows-1252 seldom forms valid sequences by chance.
      if (4 * census.multibyte >= census.invalid || bytes.starts_with(kUtf8Mark)) {
        throw FormatError(LineAt(bytes, census.first_invalid),
                          "this is not UTF-8, though other parts are; the file mixes encodings or "
                          "is cut short. To read it all as one, use --encoding");
      }
      encoding = "Windows-1252";
      notes.emplace_back("not UTF-8, so read as Windows-1252 (see --encoding)");
    }
  }
  std::string text = Convert(bytes, encoding);
  // Some converters let code points through that UTF-8 does not have.
  if (!IsUtf8(text)) throw FormatError("this is not " + Printable(encoding) + " text (--encoding)");
  return text;
}

// Also drops the byte-order marks that begin lines where files were joined.
void NormaliseLines(std::string& text) {
  while (text.ends_with('\x1A') || text.ends_with('\0')) text.pop_back();
  if (text.find('\r') == std::string::npos && text.find('\xEF') == std::string::npos) return;
  size_t kept = 0;
  for (size_t at = 0; at < text.size(); ++at) {
    if ((kept == 0 || text[kept - 1] == '\n') &&
        text.compare(at, kUtf8Mark.size(), kUtf8Mark) == 0) {
      at += kUtf8Mark.size() - 1;
    } else if (text[at] != '\r') {
      text[kept++] = text[at];
    } else {
      // Python's csv module writes \r\r\n on Windows.
      if (text.compare(at, 3, "\r\r\n") == 0) ++at;
      if (text[at + 1] == '\n') ++at;
      text[kept++] = '\n';
    }
  }
  text.resize(kept);
}

}  // namespace

std::string Decode(std::string bytes, const ReadOptions& options, std::vector<std::string>& notes) {
  RefuseBinaryFormats(bytes);
  std::string text = ToUtf8(std::move(bytes), options, notes);
  NormaliseLines(text);
  if (const size_t zero = text.find('\0'); zero != std::string::npos) {
    throw FormatError(LineAt(text, zero), "a zero byte: this is not text, or it needs --encoding");
  }
  if (options.format.empty()) RefuseFailedDownloads(text);
  return text;
}

bool IsUtf8(std::string_view text) { return TakeCensus(text).invalid == 0; }

std::string EncodeUtf8(int64_t code_point) {
  if (code_point <= 0 || code_point > 0x10FFFF || (code_point >= 0xD800 && code_point < 0xE000)) {
    code_point = 0xFFFD;
  }
  std::string bytes;
  for (int shift = 0; shift < 32; shift += 8) bytes += static_cast<char>(code_point >> shift);
  return Convert(bytes, "UTF-32LE");
}

}  // namespace k2ga::formats
