#include "server/search/objectives/components/operators/component_operator.h"

namespace k2ga {

// Declares and calls the function that ends an operator's file.
#define K2GA_ADD(make)                              \
  extern std::unique_ptr<ComponentOperator> make(); \
  all->push_back(make())

const std::vector<std::unique_ptr<const ComponentOperator>>& AllOperators() {
  // Never destroyed, since workers may still run while the process exits.
  static std::vector<std::unique_ptr<const ComponentOperator>>* const kAll = [] {
    auto* const all = new std::vector<std::unique_ptr<const ComponentOperator>>;
    K2GA_ADD(MakeFreshOperator);
    K2GA_ADD(MakeReheatOperator);
    K2GA_ADD(MakeRegionOperator);
    K2GA_ADD(MakeBackboneOperator);
    K2GA_ADD(MakeSwapOperator);
    K2GA_ADD(MakeContractionOperator);
    K2GA_ADD(MakeFringeOperator);
    K2GA_ADD(MakeMultilevelOperator);
    K2GA_ADD(MakeCycleOperator);
    K2GA_ADD(MakeRebuildOperator);
    K2GA_ADD(MakeOverlayOperator);
    K2GA_ADD(MakeShaveOperator);
    K2GA_ADD(MakeForestOperator);
    K2GA_ADD(MakeSeverOperator);
    K2GA_ADD(MakeBorderOperator);
    return all;
  }();
  return *kAll;
}

}  // namespace k2ga
