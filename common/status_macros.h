#pragma once

#include <utility>

// Abseil's Status comes without its early-return macros.

#define K2GA_RETURN_IF_ERROR(expression)                                        \
  do {                                                                          \
    if (auto k2ga_status = (expression); !k2ga_status.ok()) return k2ga_status; \
  } while (false)

#define K2GA_PASTE_INNER(a, b) a##b
#define K2GA_PASTE(a, b) K2GA_PASTE_INNER(a, b)

// NOLINTBEGIN(bugprone-macro-parentheses): `target` may be a declaration.
#define K2GA_ASSIGN_OR_RETURN_INNER(result, target, expression) \
  auto result = (expression);                                   \
  if (!result.ok()) return result.status();                     \
  target = *std::move(result)
// NOLINTEND(bugprone-macro-parentheses)

#define K2GA_ASSIGN_OR_RETURN(target, expression) \
  K2GA_ASSIGN_OR_RETURN_INNER(K2GA_PASTE(k2ga_result_, __LINE__), target, expression)
