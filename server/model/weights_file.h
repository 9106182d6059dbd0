#pragma once

#include <absl/status/statusor.h>

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

// The safetensors format, for 32-bit floats.
namespace k2ga {

using Shape = std::vector<int64_t>;

struct Array {
  Shape shape;
  std::vector<float> values;  // In row-major order.

  bool operator==(const Array&) const = default;
};

using Weights = std::map<std::string, Array>;

[[nodiscard]] std::string EncodeSafetensors(const Weights& weights);

// DATA_LOSS, with the cause, for a damaged file or a value that is not finite.
[[nodiscard]] absl::StatusOr<Weights> DecodeSafetensors(std::string_view bytes);

[[nodiscard]] std::string Sha256Hex(std::string_view bytes);

}  // namespace k2ga
