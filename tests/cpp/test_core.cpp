// The algorithms against the slow solver and against each other, under the sanitizers.
#include <prokhorov/prokhorov.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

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

// These sizes reach cores, push-relabel, and trees of several levels.
void large_searches_agree_with_single_thresholds() {
  for_pairs({3000}, [](const Diagram& x, const Diagram& y) {
    for (const double p : {infinity, 2.0}) {
      const double b = prokhorov_distance(x, y, {5}, 0, p);
      CHECK(bottleneck_profile_at(y, x, b, p) < 5);
      CHECK(bottleneck_profile_at(y, x, std::nextafter(b, 0), p) >= 5);
    }
  });
}

void profiles_agree_with_the_search() {
  for_pairs({0, 1, 4, 30, 65, 300}, [](const Diagram& x, const Diagram& y) {
    const BottleneckProfile profile = bottleneck_profile(x, y);
    for (const double slope : {1.0, 50.0, 1e4}) {
      const double d = profile.prokhorov({0, slope});
      CHECK(d == prokhorov_distance(x, y, {0, slope}));
      CHECK(profile(d / 3) == bottleneck_profile_at(x, y, d / 3));
    }
    const auto f = [](double t) { return t * t * t * std::pow(20, t); };
    CHECK(profile.prokhorov(f) == prokhorov_distance(x, y, f));
    const auto [lower, upper] = wasserstein_bounds(x, y, 2);
    CHECK(profile.prokhorov({1}) <= lower && lower <= upper);
  });
}

void check_matching(const Diagram& x, const Diagram& y, const Matching& matching) {
  Diagram from_x;
  Diagram from_y;
  for (const auto& [i, j] : matching.pairs) {
    if (i != Matching::diagonal) from_x.push_back(x.at(static_cast<std::size_t>(i)));
    if (j != Matching::diagonal) from_y.push_back(y.at(static_cast<std::size_t>(j)));
  }
  CHECK(bottleneck_distance(from_x, x) == 0 && bottleneck_distance(from_y, y) == 0);
  const auto outliers = std::count(matching.outliers.begin(), matching.outliers.end(), true);
  CHECK(static_cast<std::size_t>(outliers) == bad_pairs(x, y, matching.distance));
}

void matchings_are_complete_and_optimal() {
  for_pairs({0, 1, 4, 30, 100}, [](const Diagram& x, const Diagram& y) {
    check_matching(x, y, optimal_matching(x, y, {1}));
    check_matching(x, y, optimal_matching(x, y, {0, 50}));
  });
}

void vector_scans_agree_with_portable_ones() {
  namespace vector = detail::avx2;
  if (!detail::uses_avx2()) return;
  for_pairs({64 + detail::scan_padding}, [](const Diagram& x, const Diagram& queries) {
    std::vector<double> births;
    std::vector<double> deaths;
    for (const auto& [birth, death] : x) {
      births.push_back(std::max(birth, -1e308));
      deaths.push_back(std::min(death, 1e308));
    }
    for (detail::Index count = 1; count <= 64; ++count) {
      const detail::Point q{std::max(queries[count].first, -1e308),
                            std::min(queries[count].second, 1e308)};
      const detail::Bits all = detail::first_bits(count);
      const detail::Bits some = all & (0x9E3779B97F4A7C15U * count);
      const auto slow = detail::portable::closest(births.data(), deaths.data(), some, q);
      const auto fast = vector::closest(births.data(), deaths.data(), some, q);
      CHECK(slow.offset == fast.offset && slow.gap == fast.gap);
      CHECK(detail::portable::scan(births.data(), deaths.data(), count, {q, q}, slow.gap) ==
            (all & vector::scan(births.data(), deaths.data(), count, {q, q}, slow.gap)));
      for (const double radius : {slow.gap, std::abs(births[count] - q.birth)}) {
        CHECK(detail::portable::scan_around(births.data(), deaths.data(), count, q, radius) ==
              (all & vector::scan_around(births.data(), deaths.data(), count, q, radius)));
      }
      CHECK(detail::portable::at_most(deaths.data(), count & ~3U, deaths[count]) ==
            vector::at_most(deaths.data(), count & ~3U, deaths[count]));
      const double length = deaths[count] - births[count];
      CHECK(detail::portable::longer_than(births.data(), deaths.data(), length) ==
            vector::longer_than(births.data(), deaths.data(), length));
      for (const double p : {infinity, 1.0, 2.0}) {
        std::array<std::array<double, 64>, 2> costs{};
        const detail::Metric metric(p);
        CHECK(detail::portable::measure(metric, births.data(), deaths.data(), 64, q,
                                        costs[0].data()) ==
              vector::measure(metric, births.data(), deaths.data(), 64, q, costs[1].data()));
        CHECK(costs[0] == costs[1]);
      }
      detail::Boxes boxes;
      for (detail::Index i = 0; i < detail::Boxes::most; ++i) {
        detail::Box box{{births[i], deaths[i]}, {births[i], deaths[i]}};
        box.enclose({{births[count], deaths[count]}, {births[count], deaths[count]}});
        boxes.set(i, box);
      }
      std::array<detail::Boxes::Values, 2> gaps{};
      CHECK(detail::portable::scan_boxes(boxes, 16, {q, q}, slow.gap, gaps[0].data()) ==
            vector::scan_boxes(boxes, 16, {q, q}, slow.gap, gaps[1].data()));
      CHECK(gaps[0] == gaps[1]);
    }
  });
}

}  // namespace

int main() {
  return support::run({distances_pass_and_fail_just_below,
                       large_searches_agree_with_single_thresholds, profiles_agree_with_the_search,
                       matchings_are_complete_and_optimal, vector_scans_agree_with_portable_ones});
}
