// A summary of a diagram from which most distant pairs are recognised in nanoseconds.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <functional>
#include <vector>

#include "../geometry/kd_tree.hpp"

namespace prokhorov::detail {

class TopWeights {
 public:
  explicit TopWeights(const KdTree& tree) {
    std::vector<double> all(tree.size());
    for (Index i = 0; i < tree.size(); ++i) all[i] = std::min(tree.weight(i), largest);
    std::partial_sort_copy(all.begin(), all.end(), weights_.begin(), weights_.end(),
                           std::greater<>());
  }

  // True only if more than `allowed` points stay uncovered at t. The weights of a pair differ by at
  // most its cost, so the i + allowed + 1 heaviest points may have only i targets heavy enough.
  [[nodiscard]] bool outweighs(const TopWeights& other, double t, std::size_t allowed) const {
    for (std::size_t i = 0; i + allowed < count && weights_[i + allowed] > t; ++i) {
      // The margins cover the rounding of weights and costs.
      if (weights_[i + allowed] * (1 - 1e-12) > other.weights_[i] + t + 1e-300) return true;
    }
    return false;
  }

 private:
  static constexpr std::size_t count = 32;

  // Descending, and 0 where the diagram has no more points.
  std::array<double, count> weights_{};
};

}  // namespace prokhorov::detail
