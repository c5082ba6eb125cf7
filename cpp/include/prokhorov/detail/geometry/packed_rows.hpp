// Rows of two doubles that follow each other in memory, which vector code reads a batch at a time.
#pragma once

#include <array>
#include <cstddef>
#include <cstring>
#include <utility>
#include <vector>

#include "metric.hpp"
#include "scan.hpp"

namespace prokhorov::detail {

struct Batch {
  static constexpr std::size_t size = 128;

  std::array<double, size> births;
  std::array<double, size> deaths;
};

// A view, at any alignment.
class PackedRows {
 public:
  PackedRows() = default;
  PackedRows(const void* first, std::size_t size)
      : first_(static_cast<const char*>(first)), size_(size) {}

  [[nodiscard]] std::size_t size() const { return size_; }

  Point operator[](std::size_t row) const {
    Point x{};
    std::memcpy(&x, first_ + (row * sizeof x), sizeof x);
    return x;
  }

  // Whether the batch from this row on is full, and now in `batch`, and all of it persists for a
  // positive and finite time. If not, the caller looks at each row.
  bool take_plain([[maybe_unused]] std::size_t row, [[maybe_unused]] Batch& batch) const {
#ifdef PROKHOROV_DETAIL_AVX2
    return row + Batch::size <= size_ && uses_avx2() &&
           unzip(first_ + (row * sizeof(Point)), batch);
#else
    return false;
#endif
  }

 private:
#ifdef PROKHOROV_DETAIL_AVX2
  // NOLINTBEGIN(portability-simd-intrinsics)
  // This row, and the next but one.
  __attribute__((target("avx2"))) static __m256d two_apart(const char* row) {
    __m128d first{};
    __m128d third{};
    std::memcpy(&first, row, sizeof first);
    std::memcpy(&third, row + (2 * sizeof(Point)), sizeof third);
    return _mm256_insertf128_pd(_mm256_castpd128_pd256(first), third, 1);
  }

  __attribute__((target("avx2"))) static bool unzip(const char* rows, Batch& batch) {
    __m256d plain = _mm256_castsi256_pd(_mm256_set1_epi64x(-1));
    for (std::size_t i = 0; i < Batch::size; i += 4) {
      const __m256d even = two_apart(rows + (i * sizeof(Point)));
      const __m256d odd = two_apart(rows + ((i + 1) * sizeof(Point)));
      const __m256d births = _mm256_unpacklo_pd(even, odd);
      const __m256d deaths = _mm256_unpackhi_pd(even, odd);
      _mm256_storeu_pd(&batch.births[i], births);
      _mm256_storeu_pd(&batch.deaths[i], deaths);
      const __m256d lengths = deaths - births;
      plain = _mm256_and_pd(plain, _mm256_cmp_pd(lengths, _mm256_setzero_pd(), _CMP_GT_OQ));
      plain = _mm256_and_pd(plain, _mm256_cmp_pd(lengths, _mm256_set1_pd(infinity), _CMP_LT_OQ));
    }
    return _mm256_movemask_pd(plain) == 15;
  }
  // NOLINTEND(portability-simd-intrinsics)
#endif

  const char* first_ = nullptr;
  std::size_t size_ = 0;
};

// A range's rows if they are known to be packed, or else none. The bindings add an overload.
template <class Range>
PackedRows packed_rows(const Range& /*rows*/) {
  return {};
}

inline PackedRows packed_rows(const std::vector<std::array<double, 2>>& rows) {
  static_assert(sizeof rows[0] == sizeof(Point));
  return {rows.data(), rows.size()};
}

inline PackedRows packed_rows(const std::vector<std::pair<double, double>>& rows) {
  static_assert(sizeof rows[0] == sizeof(Point));
  return {rows.data(), rows.size()};
}

}  // namespace prokhorov::detail
