// The distance matrices of one collection for a whole grid of polynomials, at far less than the
// cost of each in turn.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <utility>
#include <vector>

#include "../profile/bottlenecks.hpp"
#include "../threshold/comparison.hpp"
#include "collections.hpp"

namespace prokhorov::detail {

// A pair keeps its bottlenecks or its distances, whichever are fewer.
class GridTable {
 public:
  using Polynomial = std::vector<double>;

  // For diagrams of these sizes.
  static double bytes(std::vector<std::size_t> sizes, std::size_t polynomials) {
    std::sort(sizes.begin(), sizes.end());
    double words = 0;
    for (std::size_t i = 0; i < sizes.size(); ++i) {
      words += static_cast<double>((i + 1) * (1 + std::min(sizes[i], polynomials)));
    }
    return 8 * words;
  }

  // No polynomial is anywhere above the collection's own f, whose distance so bounds all of theirs.
  GridTable(const Collections<Diagram>& in, const std::vector<Polynomial>& grid)
      : size_(in.rows()), grid_(grid.begin(), grid.end()), order_(grid.size()) {
    std::iota(order_.begin(), order_.end(), std::size_t{0});
    std::sort(order_.begin(), order_.end(), [&](auto a, auto b) { return grid[a] > grid[b]; });
    for (std::size_t k = 0; k < grid.size(); ++k) {
      is_flatter_.push_back(k > 0 && is_flatter_line(grid[order_[k]], grid[order_[k - 1]]));
    }
    Interrupt setup(in.options().poll);
    starts_.reserve(slot(size_, 0) + 1);
    starts_.push_back(0);
    for (std::size_t i = 0; i < size_; ++i) {
      for (std::size_t j = 0; j <= i; ++j) {
        const std::size_t size = std::max(in.x(i).size(), in.x(j).size());
        starts_.push_back(starts_.back() + std::min(size, grid.size()));
      }
      setup.tick(i);
    }
    values_ = filled(starts_.back(), 0.0, setup);
    in.for_each_pair(
        [&, each = std::vector<Levels>(grid_.begin(), grid_.end())](
            std::size_t i, std::size_t j, Levels& highest, Interrupt& interrupt) mutable {
          fill(slot(j, i), in.x(i), in.y(j), each, highest, interrupt);
        });
  }

  // For the polynomial of this number.
  [[nodiscard]] Matrix<double> distances(std::size_t number, const Poll& poll) const {
    Interrupt interrupt(poll);
    Levels levels(grid_.at(number));
    auto matrix = make_matrix<double>(size_, size_, poll);
    for (std::size_t i = 0, pair = 0; i < size_; ++i) {
      for (std::size_t j = 0; j <= i; ++j, ++pair) {
        const double* values = values_.data() + starts_[pair];
        matrix(i, j) = matrix(j, i) =
            room(pair) == grid_.size() ? values[number] : levels.crossing(values, room(pair));
      }
      interrupt.tick(i);
    }
    return matrix;
  }

 private:
  // For j <= i.
  static std::size_t slot(std::size_t i, std::size_t j) { return (i * (i + 1) / 2) + j; }

  // Its levels are then no lower, even after rounding.
  static bool is_flatter_line(const Polynomial& a, const Polynomial& b) {
    return a.size() == 2 && b.size() == 2 && a[0] == b[0] && a[1] <= b[1];
  }

  [[nodiscard]] std::size_t room(std::size_t pair) const {
    return starts_[pair + 1] - starts_[pair];
  }

  void fill(std::size_t pair, const Diagram& x, const Diagram& y, std::vector<Levels>& each,
            Levels& highest, Interrupt& interrupt) {
    double* values = values_.data() + starts_[pair];
    const double least = distance_between(x, y, highest, Rounding(0), interrupt);
    // Levels of different degrees may be in the wrong order by a few ulps.
    const double start = std::max(0.0, just_below(least * (1 - 1e-12)));
    const bool keeps_bottlenecks = room(pair) < grid_.size();
    if (keeps_bottlenecks || is_sweep_quicker(std::max(x.size(), y.size()), start, highest)) {
      const std::vector<double> steps = bottlenecks_above(x, y, start, interrupt);
      if (keeps_bottlenecks) {
        std::copy(steps.begin(), steps.end(), values);
        return;
      }
      for (std::size_t k = 0; k < each.size(); ++k) values[k] = each[k].crossing(steps);
      return;
    }
    for (std::size_t k = 0; k < order_.size(); ++k) {
      const double low = is_flatter_[k] ? values[order_[k - 1]] : start;
      values[order_[k]] = distance_between(x, y, each[order_[k]], Rounding(0), interrupt, low);
    }
  }

  // Between unlike diagrams of n points, a search costs about as much as some sqrt(n) steps.
  [[nodiscard]] bool is_sweep_quicker(std::size_t size, double start, Levels& highest) const {
    const std::size_t steps = highest.allowed(std::max(start, highest(0)), size);
    return static_cast<double>(steps) <=
           2 * static_cast<double>(grid_.size() - 1) * std::sqrt(static_cast<double>(size));
  }

  std::size_t size_;
  std::vector<Allowance> grid_;
  // Steepest first, and whether each has a distance no lower than the one before.
  std::vector<std::size_t> order_;
  std::vector<bool> is_flatter_;
  std::vector<std::size_t> starts_;
  std::vector<double> values_;
};

}  // namespace prokhorov::detail
