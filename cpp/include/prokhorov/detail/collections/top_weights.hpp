// A summary of a diagram from which most distant pairs are recognised in nanoseconds.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <functional>
#include <vector>

#include "../geometry/kd_tree.hpp"
#include "../geometry/weight_bounds.hpp"

namespace prokhorov::detail {

class TopWeights {
 public:
  explicit TopWeights(const KdTree& tree) {
    std::vector<double> all(tree.size());
    for (Index i = 0; i < tree.size(); ++i) all[i] = std::min(tree.weight(i), largest);
    std::partial_sort_copy(all.begin(), all.end(), weights_.begin(), weights_.end(),
                           std::greater<>());
  }

  // True only if more than `allowed` points stay uncovered at t.
  [[nodiscard]] bool outweighs(const TopWeights& other, double t, std::size_t allowed) const {
    return detail::outweighs([&](std::size_t i) { return weights_[i]; },
                             [&](std::size_t i) { return other.weights_[i]; }, count, t, allowed);
  }

 private:
  static constexpr std::size_t count = 32;

  // Descending, and 0 where the diagram has no more points.
  std::array<double, count> weights_{};
};

}  // namespace prokhorov::detail
