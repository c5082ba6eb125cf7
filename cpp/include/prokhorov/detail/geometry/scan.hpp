// The innermost loops, over runs of up to 64 points in the maximum norm. Each has a portable form,
// and an AVX2 form with the same results that is chosen at run time.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "../base/numbers.hpp"
#include "metric.hpp"

#if !defined(PROKHOROV_PORTABLE) && defined(__x86_64__) && defined(__GNUC__) && !defined(_MSC_VER)
#define PROKHOROV_DETAIL_AVX2
#include <immintrin.h>
#endif

namespace prokhorov::detail {

struct Box {
  Point low;
  Point high;

  [[nodiscard]] bool is_point() const { return low.birth == high.birth && low.death == high.death; }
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

inline Index bit_count(Bits bits) {
  bits -= (bits >> 1U) & 0x5555555555555555U;
  bits = (bits & 0x3333333333333333U) + ((bits >> 2U) & 0x3333333333333333U);
  return static_cast<Index>((((bits + (bits >> 4U)) & 0x0F0F0F0F0F0F0F0FU) * 0x0101010101010101U) >>
                            56U);
}

// More than two: enough to be worth a vector scan.
inline bool has_several(Bits bits) {
  bits &= bits - 1;
  return (bits & (bits - 1)) != 0;
}

// A point of a run, and its distance in the maximum norm.
struct Closest {
  Index offset = none;
  double gap = infinity;
};

namespace portable {

// The points within `radius` of a box.
inline Bits scan(const double* births, const double* deaths, Index count, const Box& query,
                 double radius) {
  Bits inside = 0;
  for (Index i = 0; i < count; ++i) {
    const double across = std::max(query.low.birth - births[i], births[i] - query.high.birth);
    const double up = std::max(query.low.death - deaths[i], deaths[i] - query.high.death);
    inside |= static_cast<Bits>(std::max(across, up) <= radius) << i;
  }
  return inside;
}

// The first point, out of `among`, at the least finite distance from `query`.
inline Closest closest(const double* births, const double* deaths, Bits among, Point query) {
  Closest best;
  for (; among != 0; among &= among - 1) {
    const Index i = lowest_bit(among);
    const double gap =
        std::max(std::abs(births[i] - query.birth), std::abs(deaths[i] - query.death));
    best.offset = gap < best.gap ? i : best.offset;
    best.gap = std::min(gap, best.gap);
  }
  return best;
}

// Writes the distance from `query` to each of a multiple of 4 points, and returns the least.
inline double measure(const double* births, const double* deaths, Index count, Point query,
                      double* gaps) {
  double least = infinity;
  for (Index i = 0; i < count; ++i) {
    gaps[i] = std::max(std::abs(births[i] - query.birth), std::abs(deaths[i] - query.death));
    least = std::min(least, gaps[i]);
  }
  return least;
}

// The values that are at most `limit`, of a multiple of 4.
inline Bits at_most(const double* values, Index count, double limit) {
  Bits inside = 0;
  for (Index i = 0; i < count; ++i) inside |= static_cast<Bits>(values[i] <= limit) << i;
  return inside;
}

}  // namespace portable

#ifdef PROKHOROV_DETAIL_AVX2
// NOLINTBEGIN(portability-simd-intrinsics)
namespace avx2 {

__attribute__((target("avx2"))) inline __m256d gaps(const double* at, double low, double high) {
  const __m256d x = _mm256_loadu_pd(at);
  return _mm256_max_pd(_mm256_sub_pd(_mm256_set1_pd(low), x),
                       _mm256_sub_pd(x, _mm256_set1_pd(high)));
}

__attribute__((target("avx2"))) inline __m256d gaps(const double* at, double query) {
  return _mm256_andnot_pd(_mm256_set1_pd(-0.0),
                          _mm256_sub_pd(_mm256_loadu_pd(at), _mm256_set1_pd(query)));
}

__attribute__((target("avx2"))) inline Bits four_at_most(__m256d values, double limit) {
  return static_cast<Bits>(
      _mm256_movemask_pd(_mm256_cmp_pd(values, _mm256_set1_pd(limit), _CMP_LE_OQ)));
}

__attribute__((target("avx2"))) inline __m256d least_everywhere(__m256d values) {
  values = _mm256_min_pd(values, _mm256_permute2f128_pd(values, values, 1));
  return _mm256_min_pd(values, _mm256_permute_pd(values, 5));
}

__attribute__((target("avx2"))) inline Bits scan(const double* births, const double* deaths,
                                                 Index count, const Box& query, double radius) {
  Bits inside = 0;
  for (Index i = (count + 3) & ~3U; i > 0;) {
    i -= 4;
    const __m256d gap = _mm256_max_pd(gaps(births + i, query.low.birth, query.high.birth),
                                      gaps(deaths + i, query.low.death, query.high.death));
    inside = (inside << 4U) | four_at_most(gap, radius);
  }
  return inside;
}

__attribute__((target("avx2"))) inline Closest closest(const double* births, const double* deaths,
                                                       Bits among, Point query) {
  // Each lane keeps its own best. A lane's bit of `among` is shifted into its sign.
  __m256d best = _mm256_set1_pd(infinity);
  __m256d offsets = best;
  __m256d here = _mm256_setr_pd(0, 1, 2, 3);
  for (Index i = 0; among != 0; i += 4, among >>= 4U) {
    const __m256i member = _mm256_sllv_epi64(_mm256_set1_epi64x(static_cast<long long>(among)),
                                             _mm256_setr_epi64x(63, 62, 61, 60));
    const __m256d gap = _mm256_blendv_pd(
        _mm256_set1_pd(infinity),
        _mm256_max_pd(gaps(births + i, query.birth), gaps(deaths + i, query.death)),
        _mm256_castsi256_pd(member));
    offsets = _mm256_blendv_pd(offsets, here, _mm256_cmp_pd(gap, best, _CMP_LT_OQ));
    best = _mm256_min_pd(best, gap);
    here = _mm256_add_pd(here, _mm256_set1_pd(4));
  }
  const __m256d gap = least_everywhere(best);
  if (_mm256_cvtsd_f64(gap) == infinity) return {};
  offsets =
      _mm256_blendv_pd(offsets, _mm256_set1_pd(infinity), _mm256_cmp_pd(gap, best, _CMP_LT_OQ));
  return {static_cast<Index>(_mm256_cvtsd_f64(least_everywhere(offsets))), _mm256_cvtsd_f64(gap)};
}

__attribute__((target("avx2"))) inline double measure(const double* births, const double* deaths,
                                                      Index count, Point query, double* out) {
  __m256d least = _mm256_set1_pd(infinity);
  for (Index i = 0; i < count; i += 4) {
    const __m256d gap = _mm256_max_pd(gaps(births + i, query.birth), gaps(deaths + i, query.death));
    _mm256_storeu_pd(out + i, gap);
    least = _mm256_min_pd(least, gap);
  }
  return _mm256_cvtsd_f64(least_everywhere(least));
}

__attribute__((target("avx2"))) inline Bits at_most(const double* values, Index count,
                                                    double limit) {
  Bits inside = 0;
  for (Index i = count; i > 0; i -= 4) {
    inside = (inside << 4U) | four_at_most(_mm256_loadu_pd(values + i - 4), limit);
  }
  return inside;
}

}  // namespace avx2
// NOLINTEND(portability-simd-intrinsics)

inline bool uses_avx2() { return __builtin_cpu_supports("avx2"); }
#else
namespace avx2 = portable;
inline bool uses_avx2() { return false; }
#endif

inline Bits scan(const double* births, const double* deaths, Index count, const Box& query,
                 double radius) {
  return uses_avx2() ? avx2::scan(births, deaths, count, query, radius)
                     : portable::scan(births, deaths, count, query, radius);
}

inline Closest closest(const double* births, const double* deaths, Bits among, Point query) {
  return uses_avx2() && has_several(among) ? avx2::closest(births, deaths, among, query)
                                           : portable::closest(births, deaths, among, query);
}

inline double measure(const double* births, const double* deaths, Index count, Point query,
                      double* gaps) {
  return uses_avx2() ? avx2::measure(births, deaths, count, query, gaps)
                     : portable::measure(births, deaths, count, query, gaps);
}

inline Bits at_most(const double* values, Index count, double limit) {
  return uses_avx2() ? avx2::at_most(values, count, limit)
                     : portable::at_most(values, count, limit);
}

}  // namespace prokhorov::detail
