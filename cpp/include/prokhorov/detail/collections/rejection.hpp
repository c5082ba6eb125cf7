// Tests that prove a distance to be above t, in much less time than it takes to compute.
//
// Method: for the Wasserstein distance, sorted weights give a bound. For the Prokhorov distance,
// isolated points come first, and then a matching at the one threshold t.
// Cost: O(n) for the weights, and O(n) queries for isolated points.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "../allowance/levels.hpp"
#include "../geometry/diagram.hpp"
#include "../geometry/kd_tree.hpp"
#include "../geometry/weight_bounds.hpp"
#include "../threshold/two_sided_problem.hpp"
#include "../wasserstein/wasserstein_diagram.hpp"

namespace prokhorov::detail {

// The weights of a pair differ by at most its cost, and the diagonal weighs 0. So the distance is
// at least that of the weights on a line, where they are paired in order.
class SortedWeights {
 public:
  SortedWeights(const WassersteinDiagram& diagram, Interrupt& interrupt) {
    weights_.reserve(diagram.size());
    for (const Point x : diagram.finite())
      weights_.push_back(std::min(diagram.metric().weight(x), largest));
    sort_line(weights_, interrupt);
    std::reverse(weights_.begin(), weights_.end());
  }

  [[nodiscard]] std::size_t size() const { return weights_.size(); }

  // True only if the distance is above a positive, finite t.
  [[nodiscard]] bool is_beyond(const SortedWeights& other, double order, double t) const {
    const Cost in_units_of_t(Metric(infinity), order, t * (1 + 1e-9));
    double sum = 0;
    for (std::size_t i = 0; i < std::max(weights_.size(), other.weights_.size()) && sum <= 1; ++i) {
      const auto [low, high] = std::minmax({at(i), other.at(i)});
      sum += in_units_of_t.power(std::max(0.0, least_cost(high, low)));
    }
    return sum > 1;
  }

 private:
  [[nodiscard]] double at(std::size_t i) const { return i < weights_.size() ? weights_[i] : 0; }

  // Descending.
  std::vector<double> weights_;
};

// Whether more than `allowed` sources are isolated at t. It allocates nothing.
inline bool has_more_isolated(const KdTree& sources, const KdTree& targets, double t,
                              std::size_t allowed, Interrupt& interrupt) {
  std::size_t isolated = 0;
  for (Index n = 0; n < sources.nodes().size(); ++n) {
    const KdTree::Node& leaf = sources.nodes()[n];
    if (!leaf.is_leaf() || leaf.heaviest <= t) continue;
    interrupt.tick(leaf.count);
    for (Group left = sources.heavy_in(n, t); left.bits != 0; left.bits &= left.bits - 1) {
      if (targets.has_point_within(sources.point(sources.first_of(left)), t)) continue;
      if (++isolated > allowed) return true;
    }
  }
  return false;
}

// A maximum matching into a single leaf, where a source's neighbours are one word.
// NOLINTBEGIN(*-member-init): the arrays are written before they are read
class LeafMatching {
 public:
  explicit LeafMatching(Bits targets) : free_(targets) {}

  // Adds a source with these neighbours. False if it cannot be covered.
  bool cover(Bits neighbours) {
    std::array<Index, KdTree::leaf_size> queue;
    std::array<Index, KdTree::leaf_size> parent;
    Index size = 0;
    Bits seen = 0;
    Index from = none;
    Bits row = neighbours;
    for (Index head = 0; (row & free_) == 0; ++head) {
      for (Bits b = row & ~seen; b != 0; b &= b - 1) {
        queue[size++] = lowest_bit(b);
        parent[lowest_bit(b)] = from;
      }
      seen |= row;
      if (head == size) return false;
      from = queue[head];
      row = rows_[from];
    }
    Index to = lowest_bit(row & free_);
    free_ ^= bit(to);
    for (; from != none; to = std::exchange(from, parent[from])) rows_[to] = rows_[from];
    rows_[to] = neighbours;
    return true;
  }

 private:
  Bits free_;
  // The neighbours of each target's mate.
  std::array<Bits, KdTree::leaf_size> rows_;
};
// NOLINTEND(*-member-init)

// Whether more than `allowed` sources stay uncovered at t, for trees of one leaf each.
inline bool has_more_uncovered(const KdTree& sources, const KdTree& targets, double t,
                               std::size_t allowed) {
  const Bits all = first_bits(targets.size());
  LeafMatching matching(all);
  std::size_t uncovered = 0;
  for (Index x = 0; x < sources.size() && uncovered <= allowed; ++x) {
    if (sources.weight(x) <= t) continue;
    if (!matching.cover(targets.within(0, all, sources.point(x), t))) ++uncovered;
  }
  return uncovered > allowed;
}

// True only if the distance is above a finite t >= g(0).
inline bool is_beyond(const Diagram& x, const Diagram& y, double t, Levels& levels,
                      Interrupt& interrupt) {
  const std::size_t allowed = levels.allowed(t, x.size() + y.size());
  const KdTree& a = x.finite();
  const KdTree& b = y.finite();
  if (!x.shares_line_with(y)) {
    if (a.nodes().size() == 1 && b.nodes().size() == 1) {
      return has_more_uncovered(a, b, t, allowed) || has_more_uncovered(b, a, t, allowed);
    }
    // The distance itself is then as quick as this test.
    if (DenseSweep::suits(x, y)) return false;
    if (has_more_isolated(a, b, t, allowed, interrupt) ||
        has_more_isolated(b, a, t, allowed, interrupt)) {
      return true;
    }
  }
  return !TwoSidedProblem(x, y, interrupt).passes(t, levels);
}

}  // namespace prokhorov::detail
