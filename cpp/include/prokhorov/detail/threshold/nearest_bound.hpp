// A lower bound that needs no matching, and is often the answer.
#pragma once

#include <algorithm>
#include <functional>
#include <queue>
#include <utility>
#include <vector>

#include "../allowance/levels.hpp"
#include "../geometry/kd_tree.hpp"
#include "../geometry/subset.hpp"

namespace prokhorov::detail {

// A source is isolated, and so uncovered, until t reaches its weight or its nearest target.
// This keeps the least t at which f allows all the isolated sources seen so far.
class Isolated {
 public:
  Isolated(Levels& levels, double bound) : levels_(&levels), bound_(bound) {}

  [[nodiscard]] double bound() const { return bound_; }

  void add(double until) {
    ends_.push(until);
    const double level = (*levels_)(ends_.size());
    if (level > bound_) bound_ = std::min(level, ends_.top());
    while (!ends_.empty() && ends_.top() <= bound_) ends_.pop();
  }

 private:
  Levels* levels_;
  double bound_;
  std::priority_queue<double, std::vector<double>, std::greater<>> ends_;
};

// Raises a lower bound >= g(0) on the distance as far as isolated sources prove.
inline double nearest_bound(const KdTree& sources, const KdTree& targets, Levels& levels,
                            double bound, Interrupt& interrupt) {
  // Heavy leaves come first: they raise the bound, and it then spares the light ones any query.
  std::vector<std::pair<double, Index>> leaves;
  for (Index n = 0; n < sources.nodes().size(); ++n) {
    const KdTree::Node& node = sources.nodes()[n];
    if (node.is_leaf() && node.heaviest > bound) leaves.emplace_back(node.heaviest, n);
  }
  if (leaves.empty()) return bound;
  std::sort(leaves.begin(), leaves.end(), std::greater<>());

  Isolated isolated(levels, bound);
  Subset everything(targets);
  everything.fill();
  Index last_leaf = none;
  for (const auto& [heaviest, n] : leaves) {
    if (heaviest <= bound) break;
    const KdTree::Node& leaf = sources.nodes()[n];
    interrupt.tick(leaf.count);
    for (Index x = leaf.begin; x < leaf.begin + leaf.count; ++x) {
      const double weight = sources.weight(x);
      if (weight <= bound) continue;
      const Point query = sources.point(x);
      if (last_leaf != none &&
          targets.within(last_leaf, everything.members(last_leaf), query, bound) != 0) {
        continue;
      }
      const Neighbour nearest = everything.nearest(query, bound, weight, interrupt);
      if (nearest.point != none) last_leaf = targets.leaf_of(nearest.point);
      if (nearest.cost > bound) isolated.add(nearest.cost);
      bound = isolated.bound();
    }
  }
  return bound;
}

}  // namespace prokhorov::detail
