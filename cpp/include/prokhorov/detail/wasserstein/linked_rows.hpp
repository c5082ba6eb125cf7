// A solver's pairs of points, in the row numbers of the input.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include "../threshold/matched_rows.hpp"
#include "ledger.hpp"
#include "sites.hpp"

namespace prokhorov::detail {

// Hands out the rows that hold a point, each once.
class RowPool {
 public:
  RowPool(const std::vector<Point>& rows, Interrupt& interrupt)
      : rows_(&rows),
        sorted_(rows_in_order(rows, interrupt)),
        taken_(filled<Index>(sorted_.size(), 0, interrupt)) {}

  Index take(Point x) {
    const auto before = [&](Index row, Point other) { return comes_before((*rows_)[row], other); };
    const auto first =
        std::lower_bound(sorted_.begin(), sorted_.end(), x, before) - sorted_.begin();
    return sorted_[static_cast<std::size_t>(first) + taken_[static_cast<std::size_t>(first)]++];
  }

  // Ascending within each class.
  [[nodiscard]] std::array<std::vector<Index>, essential_classes> essential() const {
    std::array<std::vector<Index>, essential_classes> lines;
    for (const Index row : sorted_) {
      if (!is_finite((*rows_)[row])) lines[essential_position((*rows_)[row]).first].push_back(row);
    }
    return lines;
  }

 private:
  const std::vector<Point>* rows_;
  std::vector<Index> sorted_;
  std::vector<Index> taken_;
};

// Points at infinity are paired in order, as far as both diagrams have them.
inline RowMates link_rows(const std::vector<Point>& x_rows, const std::vector<Point>& y_rows,
                          const std::vector<Link>& links, Interrupt& interrupt) {
  RowMates mates(x_rows, y_rows, interrupt);
  RowPool x(x_rows, interrupt);
  RowPool y(y_rows, interrupt);
  for (const Link& link : links) {
    for (Index k = 0; k < link.amount; ++k) {
      mates.pair(x.take(link.x), y.take(link.y));
      interrupt.tick(32);
    }
  }
  const auto x_lines = x.essential();
  const auto y_lines = y.essential();
  for (std::size_t kind = 0; kind < essential_classes; ++kind) {
    for (std::size_t k = 0; k < std::min(x_lines[kind].size(), y_lines[kind].size()); ++k) {
      mates.pair(x_lines[kind][k], y_lines[kind][k]);
    }
  }
  return mates;
}

}  // namespace prokhorov::detail
