// The innermost loop: which of up to 64 consecutive points are near a box, in the maximum norm.
#pragma once

#include <algorithm>
#include <cstdint>

#include "metric.hpp"
#include "numbers.hpp"

#if !defined(PROKHOROV_PORTABLE) && defined(__x86_64__) && defined(__GNUC__) && !defined(_MSC_VER)
#define PROKHOROV_DETAIL_AVX2
#include <immintrin.h>
#endif

namespace prokhorov::detail {

struct Box {
  Point low;
  Point high;
};

using Bits = std::uint64_t;

// A scan may read this many doubles past its last point, and set their bits.
inline constexpr Index scan_padding = 3;

inline Bits bit(Index i) { return Bits{1} << i; }

// For 1 <= count <= 64.
inline Bits first_bits(Index count) { return ~Bits{0} >> (64 - count); }

inline Index lowest_bit(Bits bits) {
#ifdef __GNUC__
  return static_cast<Index>(__builtin_ctzll(bits));
#else
  Index i = 0;
  while ((bits & bit(i)) == 0) ++i;
  return i;
#endif
}

inline Bits scan_portable(const double* births, const double* deaths, Index count, const Box& query,
                          double radius) {
  Bits inside = 0;
  for (Index i = 0; i < count; ++i) {
    const double across = std::max(query.low.birth - births[i], births[i] - query.high.birth);
    const double up = std::max(query.low.death - deaths[i], deaths[i] - query.high.death);
    inside |= static_cast<Bits>(std::max(across, up) <= radius) << i;
  }
  return inside;
}

#ifdef PROKHOROV_DETAIL_AVX2
// NOLINTBEGIN(portability-simd-intrinsics)
__attribute__((target("avx2"))) inline __m256d gaps_of_four(const double* at, double low,
                                                            double high) {
  const __m256d x = _mm256_loadu_pd(at);
  return _mm256_max_pd(_mm256_sub_pd(_mm256_set1_pd(low), x),
                       _mm256_sub_pd(x, _mm256_set1_pd(high)));
}

__attribute__((target("avx2"))) inline Bits scan_avx2(const double* births, const double* deaths,
                                                      Index count, const Box& query,
                                                      double radius) {
  Bits inside = 0;
  for (Index i = (count + 3) & ~3U; i > 0;) {
    i -= 4;
    const __m256d gap = _mm256_max_pd(gaps_of_four(births + i, query.low.birth, query.high.birth),
                                      gaps_of_four(deaths + i, query.low.death, query.high.death));
    const int four = _mm256_movemask_pd(_mm256_cmp_pd(gap, _mm256_set1_pd(radius), _CMP_LE_OQ));
    inside = (inside << 4U) | static_cast<Bits>(four);
  }
  return inside;
}
// NOLINTEND(portability-simd-intrinsics)
#endif

inline bool uses_avx2() {
#ifdef PROKHOROV_DETAIL_AVX2
  return __builtin_cpu_supports("avx2");
#else
  return false;
#endif
}

inline Bits scan(const double* births, const double* deaths, Index count, const Box& query,
                 double radius) {
#ifdef PROKHOROV_DETAIL_AVX2
  if (uses_avx2()) return scan_avx2(births, deaths, count, query, radius);
#endif
  return scan_portable(births, deaths, count, query, radius);
}

}  // namespace prokhorov::detail
