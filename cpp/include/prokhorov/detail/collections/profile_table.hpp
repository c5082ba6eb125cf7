// The top of every pair's profile, from which any number of distance matrices follow.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "../profile/bottlenecks.hpp"
#include "../threshold/comparison.hpp"
#include "collections.hpp"

namespace prokhorov::detail {

// It serves every f that is nowhere above the collection's own. Such an f crosses a profile no
// earlier than that one does, so the sweep can start there.
class ProfileTable {
 public:
  explicit ProfileTable(const Collections<Diagram>& in) : size_(in.rows()), tops_(slot(size_, 0)) {
    in.for_each_pair([&](std::size_t i, std::size_t j, Levels& levels, Interrupt& interrupt) {
      const double least = distance_between(in.x(i), in.y(j), levels, Rounding(0), interrupt);
      // Levels of different degrees may be in the wrong order by a few ulps.
      const double start = std::max(0.0, just_below(least * (1 - 1e-12)));
      tops_[slot(j, i)] = bottlenecks_above(in.x(i), in.y(j), start, interrupt);
    });
  }

  [[nodiscard]] Matrix<double> distances(const Allowance& f, const Poll& poll) const {
    Interrupt interrupt(poll);
    Levels levels(f);
    auto matrix = make_matrix<double>(size_, size_, poll);
    for (std::size_t i = 0; i < size_; ++i) {
      for (std::size_t j = 0; j <= i; ++j) {
        matrix(i, j) = matrix(j, i) = levels.crossing(tops_[slot(i, j)]);
      }
      interrupt.tick(i);
    }
    return matrix;
  }

 private:
  // For j <= i.
  static std::size_t slot(std::size_t i, std::size_t j) { return (i * (i + 1) / 2) + j; }

  std::size_t size_;
  std::vector<std::vector<double>> tops_;
};

}  // namespace prokhorov::detail
