// The algorithms against the slow solver and against each other, under the sanitizers.
#include <prokhorov/prokhorov.hpp>

#include <cmath>
#include <cstddef>

#include "support.hpp"

namespace {

using namespace prokhorov;
using support::bad_pairs;
using support::Diagram;

template <class Test>
void for_pairs(std::initializer_list<std::size_t> sizes, Test test) {
  unsigned seed = 0;
  for (unsigned shape = 0; shape < support::shapes; ++shape) {
    for (const std::size_t size : sizes) {
      seed += 2;
      test(support::random_diagram(shape, size, seed),
           support::random_diagram(shape, size + (seed % 3), seed + 1));
    }
  }
}

void distances_pass_and_fail_just_below() {
  for_pairs({0, 1, 2, 3, 5, 8, 13, 21, 63, 64, 65, 150}, [](const Diagram& x, const Diagram& y) {
    const double b = bottleneck_distance(x, y);
    CHECK(bad_pairs(x, y, b) == 0);
    CHECK(b == 0 || bad_pairs(x, y, std::nextafter(b, 0)) > 0);
    const double d = prokhorov_distance(x, y, {0, 32});
    const double below = std::nextafter(d, 0);
    CHECK(static_cast<double>(bad_pairs(x, y, d)) <= 32 * d);
    CHECK(d == 0 || static_cast<double>(bad_pairs(x, y, below)) > 32 * below);
    CHECK(bottleneck_profile_at(x, y, d / 2) == bad_pairs(x, y, d / 2));
  });
}

// These sizes reach push-relabel, and points with too many neighbours for a row.
void large_searches_agree_with_single_thresholds() {
  for_pairs({3000}, [](const Diagram& x, const Diagram& y) {
    for (const double p : {infinity, 2.0}) {
      const double b = prokhorov_distance(x, y, {5}, 0, p);
      CHECK(bottleneck_profile_at(y, x, b, p) < 5);
      CHECK(bottleneck_profile_at(y, x, std::nextafter(b, 0), p) >= 5);
    }
  });
}

}  // namespace

int main() {
  return support::run(
      {distances_pass_and_fail_just_below, large_searches_agree_with_single_thresholds});
}
