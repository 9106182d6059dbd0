#include "server/model/architecture.h"

namespace k2ga {

std::map<std::string, Shape> Architecture::TensorShapes() const {
  std::map<std::string, Shape> shapes;
  for (int layer = 0; layer < layers; ++layer) {
    const std::string prefix = "gat." + std::to_string(layer);
    const int64_t inputs = layer == 0 ? std::ssize(features) : width;
    shapes[prefix + ".lin.weight"] = {int64_t{heads} * width, inputs};
    shapes[prefix + ".att_src"] = {1, heads, width};
    shapes[prefix + ".att_dst"] = {1, heads, width};
    shapes[prefix + ".bias"] = {width};
    if (residual) shapes[prefix + ".res.weight"] = {width, inputs};
  }
  for (int layer = 0; layer < kDenseLayers; ++layer) {
    const std::string prefix = "dense." + std::to_string(layer);
    const int64_t outputs = layer + 1 == kDenseLayers ? 2 : width;
    shapes[prefix + ".weight"] = {outputs, width};
    shapes[prefix + ".bias"] = {outputs};
  }
  return shapes;
}

}  // namespace k2ga
