// Bounds on the Wasserstein distances, from the bottleneck profile and from matchings.
#pragma once

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>
#include <vector>

#include "allowance.hpp"
#include "detail/allowance/levels.hpp"
#include "detail/profile/bottlenecks.hpp"
#include "detail/threshold/two_sided_matching.hpp"
#include "detail/wasserstein/upper_bound.hpp"
#include "poll.hpp"

namespace prokhorov {

/// (lower, upper) around the Wasserstein distance of this order, which is at least 1.
template <class Diagram1, class Diagram2>
std::pair<double, double> wasserstein_bounds(const Diagram1& diagram_1, const Diagram2& diagram_2,
                                             double order = 1, double internal_p = infinity,
                                             const Poll& poll = {}) {
  if (std::isnan(order) || order < 1) {
    throw std::invalid_argument("order is " + detail::to_text(order) +
                                ": pass a number of at least 1, or infinity");
  }
  detail::Interrupt interrupt(poll);
  const detail::DiagramPair in(diagram_1, diagram_2, internal_p, interrupt);
  // The k-th most expensive pair of any matching costs at least b_k.
  const std::vector<double> bottlenecks = detail::bottlenecks_above(in.x, in.y, 0, interrupt);
  const double lower = detail::q_norm(bottlenecks, order);
  if (lower == 0 || lower == infinity || order == infinity) return {lower, lower};

  double upper = infinity;
  const auto offer = [&](const detail::Mates& of_x) {
    upper = std::min(upper, detail::matching_cost(in.x, in.y, of_x, order));
  };
  // Matchings that are optimal for f = t^order, as in the paper's bound; for the bottleneck
  // distance; and for no threshold at all, which leaves near neighbours together.
  const Allowance power([order](double t) { return std::pow(t, order); });
  for (const double t : {detail::Levels(power).crossing(bottlenecks), bottlenecks[0], infinity}) {
    detail::TwoSidedMatching pairing(in.x.finite(), in.y.finite(), interrupt);
    pairing.cover(t);
    pairing.pair_outliers(t);
    offer(pairing.of_x());
  }
  if (in.x.shares_line_with(in.y)) offer(detail::pair_by_rank(in.x.finite(), in.y.finite()));
  // Where the bounds meet, rounding could put them in the wrong order.
  return std::minmax(lower, upper);
}

}  // namespace prokhorov
