// A complete matching that is optimal at t, in the row numbers of the input.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <tuple>
#include <vector>

#include "../geometry/diagram.hpp"
#include "line_cover.hpp"
#include "two_sided_matching.hpp"

namespace prokhorov::detail {

inline bool is_above_diagonal(Point x) { return x.birth < x.death; }

// The numbers of the points above the diagonal, by birth, then death, then number.
template <class PointOf>
std::vector<Index> in_order(std::size_t count, PointOf point, Interrupt& interrupt) {
  std::vector<Index> order;
  for (Index i = 0; i < count; ++i) {
    interrupt.tick();
    if (is_above_diagonal(point(i))) order.push_back(i);
  }
  std::sort(order.begin(), order.end(), [&](Index i, Index j) {
    interrupt.tick();
    const Point a = point(i);
    const Point b = point(j);
    return std::tie(a.birth, a.death, i) < std::tie(b.birth, b.death, j);
  });
  return order;
}

inline std::vector<Index> rows_in_order(const std::vector<Point>& rows, Interrupt& interrupt) {
  return in_order(rows.size(), [&](Index row) { return rows[row]; }, interrupt);
}

// The input row of each point of a Diagram. Distances have no use for rows, so the index does not
// carry them; sorting both the same way finds them again, as equal points are interchangeable.
struct RowNumbers {
  RowNumbers(const std::vector<Point>& rows, const KdTree& tree, Interrupt& interrupt)
      : finite(filled(tree.size(), none, interrupt)) {
    const std::vector<Index> positions =
        in_order(tree.size(), [&](Index i) { return tree.point(i); }, interrupt);
    auto position = positions.begin();
    for (const Index row : rows_in_order(rows, interrupt)) {
      if (is_finite(rows[row])) {
        finite[*position++] = row;
      } else {
        essential[essential_position(rows[row]).first].push_back(row);
      }
    }
  }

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

// Each row's partner, or none for the diagonal.
struct RowMates {
  RowMates(const std::vector<Point>& x_rows, const std::vector<Point>& y_rows, Interrupt& interrupt)
      : of_x(filled(x_rows.size(), none, interrupt)),
        of_y(filled(y_rows.size(), none, interrupt)) {}

  void pair(Index i, Index j) {
    of_x[i] = j;
    of_y[j] = i;
  }

  Mates of_x;
  Mates of_y;
};

inline RowMates match_rows(const std::vector<Point>& x_rows, const std::vector<Point>& y_rows,
                           const DiagramPair& in, double t, Interrupt& interrupt) {
  const RowNumbers x(x_rows, in.x.finite(), interrupt);
  const RowNumbers y(y_rows, in.y.finite(), interrupt);
  RowMates mates(x_rows, y_rows, interrupt);

  TwoSidedMatching finite(in.x.finite(), in.y.finite(), interrupt);
  finite.cover(t);
  finite.pair_outliers(t);
  for (Index i = 0; i < x.finite.size(); ++i) {
    if (finite.of_x()[i] != none) mates.pair(x.finite[i], y.finite[finite.of_x()[i]]);
  }
  for (std::size_t kind = 0; kind < essential_classes; ++kind) {
    cover_on_line(Line(in.x.essential(kind)), Line(in.y.essential(kind)), t, none, interrupt,
                  [&](auto i, auto j) { mates.pair(x.essential[kind][i], y.essential[kind][j]); });
  }

  // Heavy points of different classes can share a bad pair too.
  const auto is_left_over = [&](Point point, Index mate) {
    return mate == none && is_above_diagonal(point) &&
           any_weight(in.x.finite().metric(), point) > t;
  };
  for (Index i = 0, j = 0; i < x_rows.size(); ++i) {
    if (!is_left_over(x_rows[i], mates.of_x[i])) continue;
    while (j < y_rows.size() && !is_left_over(y_rows[j], mates.of_y[j])) ++j;
    if (j < y_rows.size()) mates.pair(i, j);
  }
  return mates;
}

}  // namespace prokhorov::detail
