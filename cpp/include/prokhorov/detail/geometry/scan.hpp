// The innermost loops, over runs of up to 64 points or 16 boxes. Each has a portable form, and an
// AVX2 form with the same results that is chosen at run time.
#pragma once

#include <algorithm>
#include <array>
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

  void enclose(const Box& box) {
    low = {std::min(low.birth, box.low.birth), std::min(low.death, box.low.death)};
    high = {std::max(high.birth, box.high.birth), std::max(high.death, box.high.death)};
  }
};

// Boxes side by side, for vector code.
struct Boxes {
  static constexpr Index most = 16;
  using Values = std::array<double, most>;

  void set(Index lane, const Box& box) {
    low_births[lane] = box.low.birth;
    low_deaths[lane] = box.low.death;
    high_births[lane] = box.high.birth;
    high_deaths[lane] = box.high.death;
  }

  Values low_births{};
  Values low_deaths{};
  Values high_births{};
  Values high_deaths{};
};

using Bits = std::uint64_t;

// A scan may read this many doubles past its last point, and set their bits.
inline constexpr Index scan_padding = 7;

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

inline Bits scan_around(const double* births, const double* deaths, Index count, Point query,
                        double radius) {
  return scan(births, deaths, count, {query, query}, radius);
}

// The boxes within `radius` of a box. It writes their gaps, which are negative where they overlap.
inline Bits scan_boxes(const Boxes& boxes, Index count, const Box& query, double radius,
                       double* out) {
  Bits inside = 0;
  for (Index i = 0; i < count; ++i) {
    const double across =
        std::max(query.low.birth - boxes.high_births[i], boxes.low_births[i] - query.high.birth);
    const double up =
        std::max(query.low.death - boxes.high_deaths[i], boxes.low_deaths[i] - query.high.death);
    out[i] = std::max(across, up);
    inside |= static_cast<Bits>(out[i] <= radius) << i;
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

// For a plain metric. Writes the cost from `query` to each of a multiple of 4 points, and returns
// the least.
inline double measure(const Metric& metric, const double* births, const double* deaths, Index count,
                      Point query, double* costs) {
  double least = infinity;
  for (Index i = 0; i < count; ++i) {
    costs[i] = metric.cost(query, {births[i], deaths[i]});
    least = std::min(least, costs[i]);
  }
  return least;
}

// The points, of 64, that persist for longer than `length`.
inline Bits longer_than(const double* births, const double* deaths, double length) {
  Bits longer = 0;
  for (Index i = 0; i < 64; ++i) longer |= static_cast<Bits>(deaths[i] - births[i] > length) << i;
  return longer;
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

__attribute__((target("avx2"))) inline __m256d gaps(const double* lows, const double* highs,
                                                    double low, double high) {
  return _mm256_max_pd(_mm256_sub_pd(_mm256_set1_pd(low), _mm256_loadu_pd(highs)),
                       _mm256_sub_pd(_mm256_loadu_pd(lows), _mm256_set1_pd(high)));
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
    const __m256d gap =
        _mm256_max_pd(gaps(births + i, births + i, query.low.birth, query.high.birth),
                      gaps(deaths + i, deaths + i, query.low.death, query.high.death));
    inside = (inside << 4U) | four_at_most(gap, radius);
  }
  return inside;
}

__attribute__((target("avx2"))) inline __m256 reached(const double* births, const double* deaths,
                                                      Point query, double radius) {
  const __m256d gap = _mm256_max_pd(gaps(births, query.birth), gaps(deaths, query.death));
  return _mm256_castpd_ps(_mm256_cmp_pd(gap, _mm256_set1_pd(radius), _CMP_LE_OQ));
}

// For a point in place of a box, eight at a time.
__attribute__((target("avx2"))) inline Bits scan_around(const double* births, const double* deaths,
                                                        Index count, Point query, double radius) {
  Bits inside = 0;
  for (std::size_t i = (count + 7) & ~7U; i > 0;) {
    i -= 8;
    const __m256 mixed =
        _mm256_shuffle_ps(reached(births + i, deaths + i, query, radius),
                          reached(births + i + 4, deaths + i + 4, query, radius), 0x88);
    inside = (inside << 8U) | static_cast<Bits>(_mm256_movemask_ps(mixed));
  }
  // The shuffle has left each byte in the order 0, 1, 4, 5, 2, 3, 6, 7.
  const Bits swapped = (inside ^ (inside >> 2U)) & 0x0C0C0C0C0C0C0C0CU;
  return inside ^ swapped ^ (swapped << 2U);
}

__attribute__((target("avx2"))) inline Bits scan_boxes(const Boxes& boxes, Index count,
                                                       const Box& query, double radius,
                                                       double* out) {
  const Box box = query;
  Bits inside = 0;
  for (Index i = (count + 3) & ~3U; i > 0;) {
    i -= 4;
    const __m256d gap = _mm256_max_pd(
        gaps(&boxes.low_births[i], &boxes.high_births[i], box.low.birth, box.high.birth),
        gaps(&boxes.low_deaths[i], &boxes.high_deaths[i], box.low.death, box.high.death));
    _mm256_storeu_pd(out + i, gap);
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

// As Metric::euclidean.
__attribute__((target("avx2"))) inline __m256d euclidean(__m256d a, __m256d b) {
  const __m256d major = _mm256_max_pd(a, b);
  const __m256d huge = _mm256_cmp_pd(major, _mm256_set1_pd(0x1p450), _CMP_GT_OQ);
  const __m256d tiny = _mm256_cmp_pd(major, _mm256_set1_pd(0x1p-450), _CMP_LT_OQ);
  const __m256d one = _mm256_set1_pd(1);
  const __m256d scale = _mm256_blendv_pd(_mm256_blendv_pd(one, _mm256_set1_pd(0x1p-600), huge),
                                         _mm256_set1_pd(0x1p700), tiny);
  const __m256d back = _mm256_blendv_pd(_mm256_blendv_pd(one, _mm256_set1_pd(0x1p600), huge),
                                        _mm256_set1_pd(0x1p-700), tiny);
  a *= scale;
  b *= scale;
  a *= a;
  b *= b;
  // As in rounded_product.
  __asm__("" : "+x"(a), "+x"(b));
  return _mm256_sqrt_pd(a + b) * back;
}

__attribute__((target("avx2"))) inline double measure(const Metric& metric, const double* births,
                                                      const double* deaths, Index count,
                                                      Point query, double* costs) {
  const double p = metric.p();
  __m256d least = _mm256_set1_pd(infinity);
  for (Index i = 0; i < count; i += 4) {
    const __m256d a = gaps(births + i, query.birth);
    const __m256d b = gaps(deaths + i, query.death);
    __m256d cost = _mm256_max_pd(a, b);
    if (p < infinity) cost = p == 1 ? a + b : euclidean(a, b);
    _mm256_storeu_pd(costs + i, cost);
    least = _mm256_min_pd(least, cost);
  }
  return _mm256_cvtsd_f64(least_everywhere(least));
}

__attribute__((target("avx2"))) inline Bits longer_than(const double* births, const double* deaths,
                                                        double length) {
  Bits shorter = 0;
  for (Index i = 0; i < 64; i += 4) {
    shorter |= four_at_most(_mm256_loadu_pd(deaths + i) - _mm256_loadu_pd(births + i), length) << i;
  }
  return ~shorter;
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

inline Bits scan_around(const double* births, const double* deaths, Index count, Point query,
                        double radius) {
  return uses_avx2() ? avx2::scan_around(births, deaths, count, query, radius)
                     : portable::scan_around(births, deaths, count, query, radius);
}

inline Bits scan_boxes(const Boxes& boxes, Index count, const Box& query, double radius,
                       double* gaps) {
  return uses_avx2() ? avx2::scan_boxes(boxes, count, query, radius, gaps)
                     : portable::scan_boxes(boxes, count, query, radius, gaps);
}

inline Closest closest(const double* births, const double* deaths, Bits among, Point query) {
  return uses_avx2() && has_several(among) ? avx2::closest(births, deaths, among, query)
                                           : portable::closest(births, deaths, among, query);
}

inline double measure(const Metric& metric, const double* births, const double* deaths, Index count,
                      Point query, double* costs) {
  return uses_avx2() ? avx2::measure(metric, births, deaths, count, query, costs)
                     : portable::measure(metric, births, deaths, count, query, costs);
}

inline Bits longer_than(const double* births, const double* deaths, double length) {
  return uses_avx2() ? avx2::longer_than(births, deaths, length)
                     : portable::longer_than(births, deaths, length);
}

inline Bits at_most(const double* values, Index count, double limit) {
  return uses_avx2() ? avx2::at_most(values, count, limit)
                     : portable::at_most(values, count, limit);
}

}  // namespace prokhorov::detail
