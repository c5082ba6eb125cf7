// Tests that prove a distance to be above t, in much less time than it takes to compute.
#pragma once

#include <array>
#include <cstddef>
#include <utility>

#include "../allowance/levels.hpp"
#include "../geometry/diagram.hpp"
#include "../geometry/kd_tree.hpp"
#include "../threshold/comparison.hpp"

namespace prokhorov::detail {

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

// True only if the distance is above a finite t >= g(0), where f allows so many bad pairs.
inline bool is_beyond(const Diagram& x, const Diagram& y, double t, std::size_t allowed,
                      Levels& levels, Interrupt& interrupt) {
  const KdTree& a = x.finite();
  const KdTree& b = y.finite();
  if (!x.shares_line_with(y)) {
    if (a.nodes().size() == 1 && b.nodes().size() == 1) {
      return has_more_uncovered(a, b, t, allowed) || has_more_uncovered(b, a, t, allowed);
    }
    if (has_more_isolated(a, b, t, allowed, interrupt) ||
        has_more_isolated(b, a, t, allowed, interrupt)) {
      return true;
    }
  }
  return !Comparison(x, y, interrupt).passes(t, levels);
}

}  // namespace prokhorov::detail
