#pragma once

#include <map>
#include <string>
#include <vector>

#include "server/model/weights_file.h"

namespace k2ga {

// The network's shape. The defaults are the paper's Table II.
struct Architecture {
  static constexpr int kDenseLayers = 3;

  std::vector<std::string> features;  // See features.h.
  int layers = 4;
  int width = 64;
  int heads = 2;  // Their outputs are averaged.
  // Adds a linear map of each layer's input to its output. The paper has none.
  bool residual = false;
  // Runs only on the nodes that the sketches, or their degrees, make likely.
  bool shortlist = false;

  // Every tensor's name and shape. Those of a GAT layer are torch_geometric's for GATConv.
  [[nodiscard]] std::map<std::string, Shape> TensorShapes() const;
};

}  // namespace k2ga
