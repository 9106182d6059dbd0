#include "server/model/weights_file.h"

#include <absl/strings/escaping.h>
#include <absl/strings/str_cat.h>
#include <openssl/sha.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <nlohmann/json.hpp>

#include "common/status_macros.h"

namespace k2ga {
namespace {

static_assert(std::endian::native == std::endian::little, "safetensors is little-endian");

absl::StatusOr<Array> DecodeArray(const std::string& name, const nlohmann::json& entry,
                                  std::string_view data) {
  const auto damaged = [&](const char* cause) {
    return absl::DataLossError(absl::StrCat("tensor ", name, " ", cause));
  };
  if (entry.at("dtype") != "F32") return damaged("is not F32");
  const auto [begin, end] = entry.at("data_offsets").get<std::array<uint64_t, 2>>();
  if (begin > end || end > data.size()) return damaged("lies past the end of the file");
  Array array{.shape = entry.at("shape").get<Shape>()};
  uint64_t bytes = sizeof(float);
  for (const int64_t extent : array.shape) {
    if (extent <= 0 || __builtin_mul_overflow(bytes, extent, &bytes)) {
      return damaged("has an impossible shape");
    }
  }
  if (bytes != end - begin) return damaged("has a size that does not fit its shape");
  array.values.resize(bytes / sizeof(float));
  std::memcpy(array.values.data(), data.data() + begin, bytes);
  if (!std::ranges::all_of(array.values, [](float value) { return std::isfinite(value); })) {
    return damaged("holds a value that is not finite");
  }
  return array;
}

}  // namespace

std::string EncodeSafetensors(const Weights& weights) {
  nlohmann::json header = nlohmann::json::object();
  std::string data;
  for (const auto& [name, array] : weights) {
    const size_t begin = data.size();
    data.append(reinterpret_cast<const char*>(array.values.data()),
                array.values.size() * sizeof(float));
    header[name] = {
        {"dtype", "F32"}, {"shape", array.shape}, {"data_offsets", {begin, data.size()}}};
  }
  std::string text = header.dump();
  text.append((8 - text.size() % 8) % 8, ' ');  // Aligns the data.
  const uint64_t length = text.size();
  return std::string(reinterpret_cast<const char*>(&length), sizeof(length)) + text + data;
}

absl::StatusOr<Weights> DecodeSafetensors(std::string_view bytes) {
  uint64_t length = 0;
  if (bytes.size() < sizeof(length)) return absl::DataLossError("the file is too short");
  std::memcpy(&length, bytes.data(), sizeof(length));
  bytes.remove_prefix(sizeof(length));
  if (length > bytes.size()) return absl::DataLossError("the header runs past the end of the file");
  try {
    Weights weights;
    const nlohmann::json header = nlohmann::json::parse(bytes.substr(0, length));
    for (const auto& [name, entry] : header.items()) {
      if (name == "__metadata__") continue;
      K2GA_ASSIGN_OR_RETURN(weights[name], DecodeArray(name, entry, bytes.substr(length)));
    }
    return weights;
  } catch (const nlohmann::json::exception& error) {
    return absl::DataLossError(absl::StrCat("the header is malformed: ", error.what()));
  }
}

std::string Sha256Hex(std::string_view bytes) {
  std::string digest(SHA256_DIGEST_LENGTH, '\0');
  SHA256(reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size(),
         reinterpret_cast<unsigned char*>(digest.data()));
  return absl::BytesToHexString(digest);
}

}  // namespace k2ga
