// The same bits in every floating-point mode of the caller, which gets its mode back.
#pragma once

#include <prokhorov/prokhorov.hpp>

#include <cfenv>
#include <cstdint>
#include <functional>
#include <stdexcept>
#include <vector>

#if defined(__x86_64__) || defined(_M_X64)
#include <xmmintrin.h>
#endif

#include "support.hpp"

namespace test_modes {

using namespace prokhorov;
using support::Diagram;
using Bits = std::vector<std::uint64_t>;

// Apart from the library's own means.
inline std::vector<std::function<void()>> changes_of_mode() {
  std::vector<std::function<void()>> changes;
  for (const int direction : {FE_DOWNWARD, FE_UPWARD, FE_TOWARDZERO})
    changes.emplace_back([=] { std::fesetround(direction); });
#if defined(__x86_64__) || defined(_M_X64)
  // Flushing on output, on input and on both, and then traps for all but inexact results.
  for (const unsigned controls : {0x9F80U, 0x1FC0U, 0x9FC0U, 0x1000U})
    changes.emplace_back([=] { _mm_setcsr(controls); });  // NOLINT(portability-simd-intrinsics)
#elif defined(__aarch64__)
  changes.emplace_back([] { __asm__ volatile("msr fpcr, %0" : : "r"(std::uint64_t{1} << 24U)); });
#endif
  return changes;
}

class RestoredMode {
 public:
  RestoredMode() { std::fegetenv(&environment_); }
  ~RestoredMode() {
    std::fesetenv(&environment_);
#if defined(__x86_64__) || defined(_M_X64)
    _mm_setcsr(sse_);  // NOLINT(portability-simd-intrinsics)
#endif
  }

 private:
  std::fenv_t environment_{};
#if defined(__x86_64__) || defined(_M_X64)
  // MinGW's fesetenv leaves this register as it is.
  unsigned sse_ = _mm_getcsr();  // NOLINT(portability-simd-intrinsics)
#endif
};

// Runs `compute` after the change, and checks that it leaves the mode so.
inline void in_mode(const std::function<void()>& change, const std::function<void()>& compute) {
  const RestoredMode restored;
  change();
  const auto changed = detail::FloatingPointMode::current();
  CHECK(!changed.equals({}));
  compute();
  CHECK(changed.equals(detail::FloatingPointMode::current()));
}

inline Bits results(const std::vector<Diagram>& all) {
  Bits bits;
  const auto add = [&](const std::vector<double>& values) {
    for (const double value : values) bits.push_back(detail::rank_of(value));
  };
  const Diagram& x = all[0];
  const Diagram& y = all[1];
  const BottleneckProfile profile = bottleneck_profile(x, y) + BottleneckProfile({1e-320});
  add(profile.bottlenecks());
  add({profile.area(), profile.prokhorov({0, 7}), profile.prokhorov({0, 1e-320}),
       bottleneck_distance(x, y, 0, 2), prokhorov_distance(x, y, [](double t) { return t / 3; }),
       wasserstein_distance(x, y, 3), wasserstein_bounds(x, y).first});
  bits.insert(bits.end(), {profile(1e-321), bottleneck_profile_at(x, y, 1e-311)});
  add(optimal_matching(x, y).costs);
  add(wasserstein_matching(x, y, 2, 1).costs);

  CollectionOptions options;
  options.n_jobs = 2;
  add(pairwise_distances(all, options).values);
  add(nearest_neighbors(all, 1, options).distances.values);
  options.wasserstein_order = 2;
  add(pairwise_distances(all, all, options).values);
  add(nearest_neighbors(all, all, 1, options).distances.values);
  const DiagramIndex index(all, options);
  add(index.distances(all).values);
  add(index.query(all, 2).distances.values);
  add(index.radius_neighbors(all, 1e-309).distances[0]);
  if (x.size() < 100)
    add({lagrangian_barycenter(all).variance, lagrangian_barycenter(all, x).energy});
  return bits;
}

inline void every_function_gives_the_same_bits() {
  for (const unsigned shape : {0U, 2U, 3U}) {
    for (const std::size_t size : {6U, 260U}) {
      std::vector<Diagram> all{support::random_diagram(shape, size, 0),
                               support::random_diagram(shape, size, 1)};
      for (std::size_t i = 0; shape == 0 && size == 6 && i < size; ++i) {
        for (Diagram& diagram : all)
          diagram[i] = {diagram[i].first * 1e-310, diagram[i].second * 1e-310};
      }
      const Bits expected = results(all);
      for (const auto& change : changes_of_mode())
        in_mode(change, [&] { CHECK(results(all) == expected); });
    }
  }
}

inline void an_exception_restores_the_mode() {
  const Diagram x{{0, 1}};
  const auto f = [](double) -> double { throw std::invalid_argument("mine"); };
  for (const auto& change : changes_of_mode())
    in_mode(change, [&] { CHECK(support::refuses("mine", [&] { prokhorov_distance(x, x, f); })); });
}

inline int run() {
  return support::run({every_function_gives_the_same_bits, an_exception_restores_the_mode});
}

}  // namespace test_modes
