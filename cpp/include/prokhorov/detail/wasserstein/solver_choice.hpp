// Hands the finite points of two diagrams, in an order of their own, to the solver that suits them.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "alignment.hpp"
#include "assignment.hpp"
#include "cost_sum.hpp"
#include "refinement.hpp"
#include "wasserstein_diagram.hpp"

namespace prokhorov::detail {

// On a line of equal deaths, weight grows as birth falls.
inline void solve_on_line(const std::vector<Point>& x, const std::vector<Point>& y,
                          bool equal_births, const Cost& cost, CostSum& cost_sum,
                          Interrupt& interrupt) {
  const auto at = [=](const std::vector<Point>& line, std::size_t i) {
    return line[equal_births ? i : line.size() - 1 - i];
  };
  const auto positions = [&](const std::vector<Point>& line) {
    std::vector<LinePoint> result;
    result.reserve(line.size());
    for (std::size_t i = 0; i < line.size(); ++i) {
      const Point point = at(line, i);
      LinePoint& place = result.emplace_back();
      place.position = equal_births ? point.death : -point.birth;
      place.weight = cost.weight(point);
      interrupt.tick();
    }
    return result;
  };
  std::size_t i = 0;
  std::size_t j = 0;
  const auto skip_to = [&](std::size_t x_end, std::size_t y_end) {
    while (i < x_end) cost_sum.to_diagonal(at(x, i++));
    while (j < y_end) cost_sum.to_diagonal(at(y, j++));
  };
  for (const auto& [source, target] :
       Alignment::optimal(positions(x), positions(y), cost, interrupt)) {
    skip_to(source, target);
    cost_sum.pair(at(x, i++), at(y, j++));
    interrupt.tick();
  }
  skip_to(x.size(), y.size());
}

// Scans with pow are slow, and so are searches among many equal points. Along a line, the sums of
// order 1 tie so often that each scan passes over most of it, which matters unless the
// `smaller` diagram makes the scans few.
inline bool suits_assignment(const WassersteinDiagram& x, std::size_t smaller, const Cost& cost) {
  if (x.size() <= 32) return true;
  const bool is_long_line = x.size() > 512 && smaller > 32 && x.is_nearly_a_line();
  return x.size() <= WassersteinDiagram::most_tiled && cost.kind() != Cost::Kind::general &&
         10 * x.repeats() <= 3 * x.size() && (!is_long_line || cost.order() != 1);
}

// The least sum of costs. It may be infinity instead if it is above `limit`.
inline double least_total(const WassersteinDiagram& x, const WassersteinDiagram& y,
                          const Cost& cost, double limit, std::vector<MatchedPair>* matched,
                          Interrupt& interrupt) {
  CostSum cost_sum(cost, matched);
  const Box& a = x.box();
  const Box& b = y.box();
  const bool equal_births =
      std::min(a.low.birth, b.low.birth) == std::max(a.high.birth, b.high.birth);
  const bool equal_deaths =
      std::min(a.low.death, b.low.death) == std::max(a.high.death, b.high.death);
  const bool swapped =
      x.size() != y.size()
          ? y.size() < x.size()
          : std::lexicographical_compare(y.finite().begin(), y.finite().end(), x.finite().begin(),
                                         x.finite().end(), comes_before);
  cost_sum.set_swapped(swapped);
  const WassersteinDiagram& first = swapped ? y : x;
  const WassersteinDiagram& second = swapped ? x : y;
  if (equal_births || equal_deaths) {
    solve_on_line(first.finite(), second.finite(), equal_births, cost, cost_sum, interrupt);
    return cost_sum.total();
  }
  const Cost fitted = x.is_nearly_a_line() && y.is_nearly_a_line() ? cost.for_lines() : cost;
  if (suits_assignment(first, first.size(), cost) && suits_assignment(second, first.size(), cost)) {
    const auto outcome =
        assign(first.finite(), second.finite(), fitted, limit, cost_sum, interrupt);
    if (outcome == Assignment::Outcome::solved) return cost_sum.total();
    if (outcome == Assignment::Outcome::above_limit) return infinity;
  }
  cost_sum.set_swapped(false);
  solve_in_plane(x.points(interrupt), y.points(interrupt), fitted, cost_sum, interrupt);
  return cost_sum.total();
}

}  // namespace prokhorov::detail
