// Included first when Clang reads this project's use of LibTorch (clang-tidy). LibTorch 1.13 uses
// vectors of incomplete types, which Clang refuses once std::vector is constexpr. So <vector> is
// read without that, after the headers that it needs.
#pragma once

#include <memory>
#include <string>

#pragma push_macro("_GLIBCXX20_CONSTEXPR")
#undef _GLIBCXX20_CONSTEXPR
#define _GLIBCXX20_CONSTEXPR
// Already declared constexpr. Filling a vector<bool> then no longer links; server/torch never does.
#define __fill_a1 unused_fill_of_bits
#include <vector>
#undef __fill_a1
#pragma pop_macro("_GLIBCXX20_CONSTEXPR")
