// The operations of plain.hpp in AVX2, and the test for whether this processor has it.
#pragma once

#include <immintrin.h>

#include <array>
#include <cstdint>
#include <cstring>

#include "../base/bits.hpp"
#include "../base/compiler.hpp"

#if defined(_MSC_VER) && defined(__clang__)
// clang-cl's <immintrin.h> leaves out what the command line does not enable. Each needs the last.
#include <smmintrin.h>
//
#include <avxintrin.h>
//
#include <avx2intrin.h>
#elif defined(_MSC_VER)
#include <intrin.h>
#endif

// Functions between these two may use AVX2. MSVC allows that anywhere.
#ifdef __clang__
#define PROKHOROV_DETAIL_BEGIN_AVX2 \
  _Pragma("clang attribute push(__attribute__((target(\"avx2\"))), apply_to = function)")
#define PROKHOROV_DETAIL_END_AVX2 _Pragma("clang attribute pop")
#elif defined(__GNUC__)
#define PROKHOROV_DETAIL_BEGIN_AVX2 _Pragma("GCC push_options") _Pragma("GCC target(\"avx2\")")
#define PROKHOROV_DETAIL_END_AVX2 _Pragma("GCC pop_options")
#else
#define PROKHOROV_DETAIL_BEGIN_AVX2
#define PROKHOROV_DETAIL_END_AVX2
#endif

// NOLINTBEGIN(portability-simd-intrinsics)
namespace prokhorov::detail::avx2 {

inline constexpr const char* name = "AVX2";

// __builtin_cpu_supports would need a run-time library that clang-cl does not link.
#ifdef PROKHOROV_DETAIL_GNU
inline std::array<std::uint32_t, 4> cpuid(std::uint32_t leaf) noexcept {
  std::array<std::uint32_t, 4> r{};
  __asm__("cpuid" : "=a"(r[0]), "=b"(r[1]), "=c"(r[2]), "=d"(r[3]) : "a"(leaf), "c"(0));
  return r;
}

inline std::uint32_t saved_registers() noexcept {
  std::uint32_t low = 0;
  __asm__ volatile("xgetbv" : "=a"(low) : "c"(0) : "edx");
  return low;
}
#else
inline std::array<std::uint32_t, 4> cpuid(std::uint32_t leaf) noexcept {
  std::array<std::uint32_t, 4> r{};
  __cpuidex(reinterpret_cast<int*>(r.data()), static_cast<int>(leaf), 0);
  return r;
}

inline std::uint32_t saved_registers() noexcept { return static_cast<std::uint32_t>(_xgetbv(0)); }
#endif

// The processor must have the instructions, and the system must save their registers.
inline bool is_supported() noexcept {
  constexpr std::uint32_t xgetbv_and_avx = 3U << 27U;
  constexpr std::uint32_t xmm_and_ymm = 6;
  return cpuid(0)[0] >= 7 && (cpuid(1)[2] & xgetbv_and_avx) == xgetbv_and_avx &&
         (saved_registers() & xmm_and_ymm) == xmm_and_ymm && (cpuid(7)[1] & (1U << 5U)) != 0;
}

PROKHOROV_DETAIL_BEGIN_AVX2

// Across a real call, g++ can lose the upper half of these. So whatever takes one is inlined.
struct Four {
  __m256d lanes;
};

struct Mask {
  __m256d lanes;
};

struct FourPoints {
  Four birth;
  Four death;
};

PROKHOROV_DETAIL_INLINE Four all(double x) { return {_mm256_set1_pd(x)}; }
PROKHOROV_DETAIL_INLINE Four load(const double* at) { return {_mm256_loadu_pd(at)}; }
PROKHOROV_DETAIL_INLINE void store(double* at, Four a) { _mm256_storeu_pd(at, a.lanes); }

// This row, and the next but one.
PROKHOROV_DETAIL_INLINE __m256d two_apart(const char* row) {
  __m128d first{};
  __m128d third{};
  std::memcpy(&first, row, sizeof first);
  std::memcpy(&third, row + 32, sizeof third);
  return _mm256_insertf128_pd(_mm256_castpd128_pd256(first), third, 1);
}
PROKHOROV_DETAIL_INLINE FourPoints load_rows(const char* at) {
  const __m256d even = two_apart(at);
  const __m256d odd = two_apart(at + 16);
  return {{_mm256_unpacklo_pd(even, odd)}, {_mm256_unpackhi_pd(even, odd)}};
}

PROKHOROV_DETAIL_INLINE Four operator+(Four a, Four b) { return {_mm256_add_pd(a.lanes, b.lanes)}; }
PROKHOROV_DETAIL_INLINE Four operator-(Four a, Four b) { return {_mm256_sub_pd(a.lanes, b.lanes)}; }
PROKHOROV_DETAIL_INLINE Four operator/(Four a, Four b) { return {_mm256_div_pd(a.lanes, b.lanes)}; }
PROKHOROV_DETAIL_INLINE Four operator*(Four a, Four b) {
  __m256d product = _mm256_mul_pd(a.lanes, b.lanes);
#ifdef PROKHOROV_DETAIL_OPAQUE
  PROKHOROV_DETAIL_OPAQUE(product);
#endif
  return {product};
}

PROKHOROV_DETAIL_INLINE Four lower(Four a, Four b) { return {_mm256_min_pd(a.lanes, b.lanes)}; }
PROKHOROV_DETAIL_INLINE Four higher(Four a, Four b) { return {_mm256_max_pd(a.lanes, b.lanes)}; }
PROKHOROV_DETAIL_INLINE Four square_root(Four a) { return {_mm256_sqrt_pd(a.lanes)}; }
PROKHOROV_DETAIL_INLINE Four magnitude(Four a) {
  return {_mm256_andnot_pd(_mm256_set1_pd(-0.0), a.lanes)};
}

PROKHOROV_DETAIL_INLINE Mask operator<(Four a, Four b) {
  return {_mm256_cmp_pd(a.lanes, b.lanes, _CMP_LT_OQ)};
}
PROKHOROV_DETAIL_INLINE Mask operator<=(Four a, Four b) {
  return {_mm256_cmp_pd(a.lanes, b.lanes, _CMP_LE_OQ)};
}
PROKHOROV_DETAIL_INLINE Mask operator&(Mask a, Mask b) { return {_mm256_and_pd(a.lanes, b.lanes)}; }
PROKHOROV_DETAIL_INLINE Bits bits_of(Mask a) {
  return static_cast<unsigned>(_mm256_movemask_pd(a.lanes));
}
PROKHOROV_DETAIL_INLINE Bits bits_of(Mask first, Mask second) {
  // The shuffle leaves the lanes in the order 0, 1, 4, 5, 2, 3, 6, 7.
  const __m256 mixed =
      _mm256_shuffle_ps(_mm256_castpd_ps(first.lanes), _mm256_castpd_ps(second.lanes), 0x88);
  const __m256d ordered = _mm256_permute4x64_pd(_mm256_castps_pd(mixed), 0xD8);
  return static_cast<unsigned>(_mm256_movemask_ps(_mm256_castpd_ps(ordered)));
}
// Clang would turn a load, a choice and a store into a masked store, which is slow on AMD.
PROKHOROV_DETAIL_INLINE Four choose(Mask mask, Four then, Four otherwise) {
  __m256d chosen = _mm256_blendv_pd(otherwise.lanes, then.lanes, mask.lanes);
#ifdef PROKHOROV_DETAIL_OPAQUE
  PROKHOROV_DETAIL_OPAQUE(chosen);
#endif
  return {chosen};
}

PROKHOROV_DETAIL_INLINE Four shifted(Four before, Four a) {
  return {_mm256_permute4x64_pd(_mm256_blend_pd(a.lanes, before.lanes, 8), 0x93)};
}
PROKHOROV_DETAIL_INLINE double last(Four a) {
  return _mm_cvtsd_f64(_mm256_castpd256_pd128(_mm256_permute4x64_pd(a.lanes, 3)));
}
PROKHOROV_DETAIL_INLINE double least(Four a) {
  const __m128d halves =
      _mm_min_pd(_mm256_castpd256_pd128(a.lanes), _mm256_extractf128_pd(a.lanes, 1));
  return _mm_cvtsd_f64(_mm_min_pd(halves, _mm_unpackhi_pd(halves, halves)));
}

PROKHOROV_DETAIL_END_AVX2

}  // namespace prokhorov::detail::avx2
// NOLINTEND(portability-simd-intrinsics)
