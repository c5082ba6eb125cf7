// A complete matching that is optimal at t, in the row numbers of the input.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <numeric>
#include <tuple>
#include <vector>

#include "../geometry/diagram.hpp"
#include "line_cover.hpp"
#include "two_sided_matching.hpp"

namespace prokhorov::detail {

// The input row of each point of a Diagram. Distances have no use for rows, so the index does not
// carry them; sorting both the same way finds them again, as equal points are interchangeable.
struct RowNumbers {
  RowNumbers(const std::vector<Point>& rows, const KdTree& tree, Interrupt& interrupt)
      : finite(filled(tree.size(), none, interrupt)) {
    const auto sort = [&](std::vector<Index>& order, auto point) {
      std::sort(order.begin(), order.end(), [&](Index i, Index j) {
        interrupt.tick();
        const Point a = point(i);
        const Point b = point(j);
        return std::tie(a.birth, a.death, i) < std::tie(b.birth, b.death, j);
      });
    };
    for (Index row = 0; row < rows.size(); ++row) {
      interrupt.tick();
      if (rows[row].birth < rows[row].death) all.push_back(row);
    }
    std::vector<Index> sorted_rows = all;
    sort(sorted_rows, [&](Index row) { return rows[row]; });
    std::vector<Index> positions = filled(tree.size(), none, interrupt);
    std::iota(positions.begin(), positions.end(), Index{0});
    sort(positions, [&](Index i) { return tree.point(i); });

    auto position = positions.begin();
    for (const Index row : sorted_rows) {
      if (is_finite(rows[row])) {
        finite[*position++] = row;
      } else {
        essential[essential_position(rows[row]).first].push_back(row);
      }
    }
  }

  // The rows above the diagonal, ascending.
  std::vector<Index> all;
  std::vector<Index> finite;
  std::array<std::vector<Index>, essential_classes> essential;
};

inline double any_weight(const Metric& metric, Point x) {
  return is_finite(x) ? metric.weight(x) : infinity;
}

// Equal infinities are 0 apart, so points of one class cost the gap in their other coordinate.
inline double any_cost(const Metric& metric, Point x, Point y) {
  const auto gap = [](double a, double b) { return a == b ? 0 : std::abs(a - b); };
  return metric.norm(gap(x.birth, y.birth), gap(x.death, y.death));
}

// Calls emit(row of x, row of y, cost) for each pair, with none for the diagonal.
template <class Emit>
void match_rows(const std::vector<Point>& x_rows, const std::vector<Point>& y_rows,
                const DiagramPair& in, double t, Interrupt& interrupt, Emit emit) {
  const Metric& metric = in.x.finite().metric();
  const RowNumbers x(x_rows, in.x.finite(), interrupt);
  const RowNumbers y(y_rows, in.y.finite(), interrupt);
  Mates of_x = filled(x_rows.size(), none, interrupt);
  Mates of_y = filled(y_rows.size(), none, interrupt);
  const auto pair = [&](Index i, Index j) {
    of_x[i] = j;
    of_y[j] = i;
  };

  TwoSidedMatching pairing(in.x.finite(), in.y.finite(), interrupt);
  pairing.cover(t);
  pairing.pair_outliers(t);
  for (Index i = 0; i < x.finite.size(); ++i) {
    if (pairing.of_x()[i] != none) pair(x.finite[i], y.finite[pairing.of_x()[i]]);
  }
  for (std::size_t kind = 0; kind < essential_classes; ++kind) {
    cover_on_line(Line(in.x.essential(kind)), Line(in.y.essential(kind)), t, none, interrupt,
                  [&](auto i, auto j) { pair(x.essential[kind][i], y.essential[kind][j]); });
  }

  // Heavy points of different classes can share a bad pair too.
  auto j = y.all.begin();
  const auto y_left_over = [&](Index row) {
    return of_y[row] == none && any_weight(metric, y_rows[row]) > t;
  };
  for (const Index i : x.all) {
    if (of_x[i] != none || any_weight(metric, x_rows[i]) <= t) continue;
    j = std::find_if(j, y.all.end(), y_left_over);
    if (j != y.all.end()) pair(i, *j);
  }

  for (const Index i : x.all) {
    interrupt.tick();
    emit(i, of_x[i],
         of_x[i] == none ? any_weight(metric, x_rows[i])
                         : any_cost(metric, x_rows[i], y_rows[of_x[i]]));
  }
  for (const Index row : y.all) {
    interrupt.tick();
    if (of_y[row] == none) emit(none, row, any_weight(metric, y_rows[row]));
  }
}

}  // namespace prokhorov::detail
