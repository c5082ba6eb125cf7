// Finds the input rows of points again. Distances have no use for rows, so no index carries them,
// and equal points are interchangeable.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <tuple>
#include <vector>

#include "diagram.hpp"

namespace prokhorov::detail {

inline bool is_above_diagonal(Point x) { return x.birth < x.death; }

// Hands out the rows that hold a point above the diagonal, each once.
class RowPool {
 public:
  RowPool(const std::vector<Point>& rows, Interrupt& interrupt) : interrupt_(&interrupt) {
    sorted_.reserve(rows.size());
    for (Index row = 0; row < rows.size(); ++row) {
      interrupt.tick();
      if (is_above_diagonal(rows[row])) sorted_.push_back({rows[row], row, 0});
    }
    std::sort(sorted_.begin(), sorted_.end(), [&](const Entry& a, const Entry& b) {
      interrupt.tick();
      return std::tie(a.point.birth, a.point.death, a.row) <
             std::tie(b.point.birth, b.point.death, b.row);
    });
    for (const Entry& entry : sorted_) {
      interrupt.tick();
      if (!is_finite(entry.point))
        essential_[essential_position(entry.point).first].push_back(entry.row);
    }
  }

  // The first of its rows that is left.
  Index take(Point x) {
    interrupt_->tick(16);
    const auto first = std::partition_point(
        sorted_.begin(), sorted_.end(), [&](const Entry& e) { return comes_before(e.point, x); });
    return first[first->taken++].row;
  }

  std::vector<Index> take_all(const KdTree& tree) {
    std::vector<Index> rows = filled(tree.size(), none, *interrupt_);
    for (Index i = 0; i < tree.size(); ++i) rows[i] = take(tree.point(i));
    return rows;
  }

  // In the order of Diagram::essential.
  [[nodiscard]] const std::vector<Index>& essential(std::size_t kind) const {
    return essential_[kind];
  }

 private:
  struct Entry {
    Point point;
    Index row;
    // Counted at the first of equal points.
    Index taken;
  };

  Interrupt* interrupt_;
  std::vector<Entry> sorted_;
  std::array<std::vector<Index>, essential_classes> essential_;
};

}  // namespace prokhorov::detail
