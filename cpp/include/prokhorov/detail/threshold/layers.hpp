// Targets grouped by their depth in a breadth-first search, each group open to neighbour queries.
#pragma once

#include <cstddef>
#include <vector>

#include "../geometry/subset.hpp"

namespace prokhorov::detail {

// Depths that differ by `period` share a subset, which keeps memory linear. They are seldom near
// each other in the plane.
class Layers {
 public:
  static constexpr std::size_t period = 8;

  explicit Layers(const KdTree& tree) : tree_(&tree) {}

  void clear() {
    for (Subset& subset : subsets_) subset.clear();
  }

  Subset& operator[](std::size_t depth) {
    if (subsets_.empty()) subsets_.assign(period, Subset(*tree_));
    return subsets_[depth % period];
  }

 private:
  const KdTree* tree_;
  std::vector<Subset> subsets_;
};

}  // namespace prokhorov::detail
