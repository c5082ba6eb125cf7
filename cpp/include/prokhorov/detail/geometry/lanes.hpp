// Four doubles at once. The portable and the AVX2 form round alike, so a loop that is written once
// over `Four` gives the same bits on every processor.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>

#include "../base/numbers.hpp"
#include "scan.hpp"

namespace prokhorov::detail {

using Quad = std::array<double, 4>;

namespace portable {

struct Four {
  Quad lanes;
};

template <class Operation>
Four each(Four a, Four b, Operation f) {
  const auto& [x, y] = std::array{a.lanes, b.lanes};
  return {{f(x[0], y[0]), f(x[1], y[1]), f(x[2], y[2]), f(x[3], y[3])}};
}

inline Four all(double x) { return {{x, x, x, x}}; }
inline Four load(const double* at) { return {{at[0], at[1], at[2], at[3]}}; }
inline void store(double* at, Four a) { std::copy(a.lanes.begin(), a.lanes.end(), at); }
inline Four operator+(Four a, Four b) { return each(a, b, std::plus<>()); }
inline Four operator-(Four a, Four b) { return each(a, b, std::minus<>()); }
inline Four operator*(Four a, Four b) { return each(a, b, rounded_product); }
inline Four operator/(Four a, Four b) { return each(a, b, std::divides<>()); }

// These two give `b` if either is NaN.
inline Four lower(Four a, Four b) {
  return each(a, b, [](double x, double y) { return x < y ? x : y; });
}
inline Four higher(Four a, Four b) {
  return each(a, b, [](double x, double y) { return x > y ? x : y; });
}

inline Four magnitude(Four a) {
  return each(a, a, [](double x, double) { return std::abs(x); });
}
inline Four square_root(Four a) {
  return each(a, a, [](double x, double) { return std::sqrt(x); });
}

// A bit for each lane in which a < b.
inline Bits below(Four a, Four b) {
  Bits bits = 0;
  for (Index i = 0; i < 4; ++i) bits |= static_cast<Bits>(a.lanes[i] < b.lanes[i]) << i;
  return bits;
}

inline Four if_below(Four a, Four b, Four then, Four otherwise) {
  for (Index i = 0; i < 4; ++i) {
    if (a.lanes[i] < b.lanes[i]) otherwise.lanes[i] = then.lanes[i];
  }
  return otherwise;
}

// The last lane of `before`, then the first three of `a`.
inline Four shifted(Four before, Four a) {
  return {{before.lanes[3], a.lanes[0], a.lanes[1], a.lanes[2]}};
}

inline double last(Four a) { return a.lanes[3]; }
inline double least(Four a) { return *std::min_element(a.lanes.begin(), a.lanes.end()); }

}  // namespace portable

#ifdef PROKHOROV_DETAIL_AVX2
// For every function that takes or returns a Four. Across a real call, g++ can lose its upper half.
#define PROKHOROV_DETAIL_WITH_AVX2 __attribute__((target("avx2"), always_inline))
// NOLINTBEGIN(portability-simd-intrinsics)
namespace avx2 {

struct Four {
  __m256d lanes;
};

PROKHOROV_DETAIL_WITH_AVX2 inline Four all(double x) { return {_mm256_set1_pd(x)}; }
PROKHOROV_DETAIL_WITH_AVX2 inline Four load(const double* at) { return {_mm256_loadu_pd(at)}; }
PROKHOROV_DETAIL_WITH_AVX2 inline void store(double* at, Four a) { _mm256_storeu_pd(at, a.lanes); }
PROKHOROV_DETAIL_WITH_AVX2 inline Four operator+(Four a, Four b) { return {a.lanes + b.lanes}; }
PROKHOROV_DETAIL_WITH_AVX2 inline Four operator-(Four a, Four b) { return {a.lanes - b.lanes}; }
PROKHOROV_DETAIL_WITH_AVX2 inline Four operator/(Four a, Four b) { return {a.lanes / b.lanes}; }

// As rounded_product.
PROKHOROV_DETAIL_WITH_AVX2 inline Four operator*(Four a, Four b) {
  __m256d product = a.lanes * b.lanes;
  __asm__("" : "+x"(product));
  return {product};
}

PROKHOROV_DETAIL_WITH_AVX2 inline Four lower(Four a, Four b) {
  return {_mm256_min_pd(a.lanes, b.lanes)};
}
PROKHOROV_DETAIL_WITH_AVX2 inline Four higher(Four a, Four b) {
  return {_mm256_max_pd(a.lanes, b.lanes)};
}
PROKHOROV_DETAIL_WITH_AVX2 inline Four magnitude(Four a) {
  return {_mm256_andnot_pd(_mm256_set1_pd(-0.0), a.lanes)};
}
PROKHOROV_DETAIL_WITH_AVX2 inline Four square_root(Four a) { return {_mm256_sqrt_pd(a.lanes)}; }

PROKHOROV_DETAIL_WITH_AVX2 inline Bits below(Four a, Four b) {
  return static_cast<Bits>(_mm256_movemask_pd(_mm256_cmp_pd(a.lanes, b.lanes, _CMP_LT_OQ)));
}
PROKHOROV_DETAIL_WITH_AVX2 inline Four if_below(Four a, Four b, Four then, Four otherwise) {
  const __m256d mask = _mm256_cmp_pd(a.lanes, b.lanes, _CMP_LT_OQ);
  return {_mm256_blendv_pd(otherwise.lanes, then.lanes, mask)};
}
PROKHOROV_DETAIL_WITH_AVX2 inline Four shifted(Four before, Four a) {
  return {_mm256_permute4x64_pd(_mm256_blend_pd(a.lanes, before.lanes, 8), 0x93)};
}

PROKHOROV_DETAIL_WITH_AVX2 inline double last(Four a) { return a.lanes[3]; }
PROKHOROV_DETAIL_WITH_AVX2 inline double least(Four a) { return least_everywhere(a.lanes)[0]; }

}  // namespace avx2
// NOLINTEND(portability-simd-intrinsics)
#endif

}  // namespace prokhorov::detail
