// A changing subset of a k-d tree's points, and the neighbour queries on it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "../base/interrupt.hpp"
#include "kd_tree.hpp"

namespace prokhorov::detail {

// One word per node: a leaf's has a bit per member; an inner node's counts its non-empty children.
class Subset {
 public:
  explicit Subset(const KdTree& tree) : tree_(&tree), words_(tree.nodes().size()) {}

  void clear() { std::fill(words_.begin(), words_.end(), Bits{0}); }

  void fill() {
    ++growth_;
    const auto& nodes = tree_->nodes();
    for (Index n = 0; n < nodes.size(); ++n) {
      words_[n] = nodes[n].is_leaf() ? first_bits(nodes[n].count) : 2;
    }
  }

  // Changes whenever the subset may have gained a member.
  [[nodiscard]] std::size_t growth() const { return growth_; }

  [[nodiscard]] Bits members(Index leaf) const { return words_[leaf]; }

  // `bits` is not empty.
  void insert(Index leaf, Bits bits) {
    ++growth_;
    const bool was_empty = words_[leaf] == 0;
    words_[leaf] |= bits;
    if (!was_empty) return;
    for (Index n = parent(leaf); n != none && words_[n]++ == 0;) n = parent(n);
  }

  // `bits` is not empty, and all of them are members.
  void erase(Index leaf, Bits bits) {
    words_[leaf] ^= bits;
    if (words_[leaf] != 0) return;
    for (Index n = parent(leaf); n != none && --words_[n] == 0;) n = parent(n);
  }

  [[nodiscard]] bool contains(Index point) const {
    return (words_[tree_->leaf_of(point)] & bit_of(point)) != 0;
  }
  void insert(Index point) { insert(tree_->leaf_of(point), bit_of(point)); }
  void erase(Index point) {
    if (contains(point)) erase(tree_->leaf_of(point), bit_of(point));
  }

  // Calls visit(leaf, bits) on the members within `radius` of `query` until it returns true.
  // It may erase members and shrink `radius` meanwhile.
  template <class Visit>
  void for_members_near(Point query, const double& radius, Interrupt& interrupt,
                        Visit visit) const {
    for_occupied_leaves({query, query}, radius, interrupt, [&](Index leaf) {
      const Bits bits = tree_->within(leaf, words_[leaf], query, radius);
      return bits != 0 && visit(leaf, bits);
    });
  }

  // False only if no member costs at most `radius` from a point of the box.
  [[nodiscard]] bool is_near(const Box& box, double radius, Interrupt& interrupt) const {
    bool found = false;
    for_occupied_leaves(box, radius, interrupt, [&](Index leaf) {
      return found = (words_[leaf] & tree_->near(leaf, box, radius)) != 0;
    });
    return found;
  }

  // Any member that costs at most `radius` from `query`, or none.
  [[nodiscard]] Index any_within(Point query, double radius, Interrupt& interrupt) const {
    Index found = none;
    for_members_near(query, radius, interrupt, [&](Index leaf, Bits bits) {
      found = tree_->nodes()[leaf].begin + lowest_bit(bits);
      return true;
    });
    return found;
  }

  // The nearest member that costs less than `limit`, or any that costs at most `good_enough`.
  [[nodiscard]] Neighbour nearest(Point query, double good_enough, double limit,
                                  Interrupt& interrupt) const {
    Neighbour best{none, limit};
    double radius = just_below(limit);
    for_occupied_leaves({query, query}, radius, interrupt, [&](Index leaf) {
      const Neighbour found = tree_->nearest(leaf, words_[leaf], query, best.cost);
      if (found.point == none) return false;
      best = found;
      radius = just_below(best.cost);
      return best.cost <= good_enough;
    });
    return best;
  }

 private:
  template <class Visit>
  void for_occupied_leaves(const Box& box, const double& radius, Interrupt& interrupt,
                           Visit visit) const {
    const auto occupied = [&](Index node) {
      interrupt.tick();
      return words_[node] != 0;
    };
    tree_->for_leaves_near(box, radius, occupied, visit);
  }

  [[nodiscard]] Bits bit_of(Index point) const {
    return bit(point - tree_->nodes()[tree_->leaf_of(point)].begin);
  }
  [[nodiscard]] Index parent(Index node) const { return tree_->nodes()[node].parent; }

  const KdTree* tree_;
  std::vector<Bits> words_;
  std::size_t growth_ = 0;
};

}  // namespace prokhorov::detail
