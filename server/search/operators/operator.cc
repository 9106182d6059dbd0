#include "server/search/operators/operator.h"

#include "common/unreachable.h"

namespace k2ga {

// Declares and calls the function that ends an operator's file.
#define K2GA_ADD(make)                     \
  extern std::unique_ptr<Operator> make(); \
  all->push_back(make())

const std::vector<std::unique_ptr<const Operator>>& AllOperators() {
  // Never destroyed, since workers may still run while the process exits.
  static std::vector<std::unique_ptr<const Operator>>* const kAll = [] {
    auto* const all = new std::vector<std::unique_ptr<const Operator>>;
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

const Operator& OperatorNamed(std::string_view name) {
  for (const auto& known : AllOperators()) {
    if (known->traits().name == name) return *known;
  }
  Unreachable();
}

}  // namespace k2ga
