// A matching that realises a distance.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "allowance.hpp"
#include "detail/threshold/comparison.hpp"
#include "detail/threshold/matched_rows.hpp"
#include "poll.hpp"

namespace prokhorov {

struct Matching {
  /// Stands for the diagonal in `pairs`.
  static constexpr std::ptrdiff_t diagonal = -1;

  double distance = 0;
  /// A row of each diagram. Every point above the diagonal appears exactly once.
  std::vector<std::array<std::ptrdiff_t, 2>> pairs;
  std::vector<double> costs;
  /// The pairs that cost more than the distance. No matching has fewer.
  std::vector<bool> outliers;
};

/// With f = {1} there are no outliers, and the most expensive pair is the bottleneck.
template <class Diagram1, class Diagram2>
Matching optimal_matching(const Diagram1& diagram_1, const Diagram2& diagram_2,
                          const Allowance& f = Allowance(), double internal_p = infinity,
                          const Poll& poll = {}) {
  detail::Interrupt interrupt(poll);
  const std::vector<detail::Point> x_rows = detail::copy_rows(diagram_1, "diagram_1", interrupt);
  const std::vector<detail::Point> y_rows = detail::copy_rows(diagram_2, "diagram_2", interrupt);
  const detail::DiagramPair in(x_rows, y_rows, internal_p, interrupt);
  const auto distance = [&](const Allowance& allowance) {
    detail::Levels levels(allowance);
    return detail::distance_between(in.x, in.y, levels, detail::Rounding(0), interrupt);
  };

  Matching matching;
  matching.distance = distance(f);
  double t = matching.distance;
  if (t == infinity) {
    // Any matching realises infinity. The useful one is optimal apart from the infinite pairs.
    const std::size_t infinite =
        detail::Comparison(in.x, in.y, interrupt).profile_at(detail::largest);
    t = distance({static_cast<double>(infinite + 1)});
  }
  const auto row = [](detail::Index i) {
    return i == detail::none ? Matching::diagonal : static_cast<std::ptrdiff_t>(i);
  };
  detail::match_rows(x_rows, y_rows, in, t, interrupt, [&](auto i, auto j, double cost) {
    matching.pairs.push_back({row(i), row(j)});
    matching.costs.push_back(cost);
    matching.outliers.push_back(cost > matching.distance);
  });
  return matching;
}

}  // namespace prokhorov
