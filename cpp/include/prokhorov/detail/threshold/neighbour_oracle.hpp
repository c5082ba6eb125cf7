// The neighbour oracle: the bipartite graph of pairs that cost at most t, which is never listed.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <tuple>
#include <vector>

#include "../base/interrupt.hpp"
#include "../geometry/kd_tree.hpp"
#include "../geometry/subset.hpp"

namespace prokhorov::detail {

// A point whose neighbours lie in a few leaves gets a row, a bit mask for each of those leaves, and
// its queries are then a few ANDs. Other points descend the tree at each query, skipping its
// emptied subtrees. Either way memory is linear, however dense the graph.
class Neighbours {
 public:
  // With `heavy_only`, points of `from` that are light at t are not expected to ask.
  Neighbours(const KdTree& from, const KdTree& to, bool heavy_only, Interrupt& interrupt)
      : from_(&from), to_(&to), interrupt_(&interrupt), heavy_only_(heavy_only) {}

  [[nodiscard]] double threshold() const { return t_; }

  void set_threshold(double t) {
    t_ = t;
    leaf_rows_.clear();
    barren_ = {};
  }

  // Calls visit(leaf, bits) on the neighbours of x in `subset` until it returns true.
  template <class Visit>
  void for_each(Index x, const Subset& subset, Visit visit) {
    interrupt_->tick();
    if (to_->nodes().size() <= 1) {
      if (to_->size() == 0) return;
      const Bits bits = to_->within(0, subset.members(0), from_->point(x), t_);
      if (bits != 0) visit(0, bits);
      return;
    }
    const Index home = from_->leaf_of(x);
    if (leaf_rows_.empty() || leaf_rows_[home].is_unknown) make_rows(home);
    const Row row = rows_[x + leaf_rows_[home].shift];
    if (row.begin == no_row) return descend(from_->point(x), subset, visit);
    for (Index i = row.begin; i < row.end; ++i) {
      const Bits bits = masks_[i] & subset.members(leaves_[i]);
      if (bits != 0 && visit(leaves_[i], bits)) return;
    }
  }

  // One neighbour of x in `subset`, or none.
  Index find(Index x, const Subset& subset) {
    Index found = none;
    for_each(x, subset, [&](Index leaf, Bits bits) {
      found = to_->nodes()[leaf].begin + lowest_bit(bits);
      return true;
    });
    return found;
  }

 private:
  static constexpr Index no_row = none;
  static constexpr std::size_t most_leaves = 48;

  using Barren = std::tuple<const Subset*, std::size_t, double, double>;

  struct Row {
    Index begin = no_row;
    Index end = 0;
  };
  // Rows are made a leaf at a time, on demand. A point's row is at point + shift, modulo 2^32.
  struct LeafRows {
    Index shift = 0;
    bool is_unknown = true;
  };

  // In a dense graph, one query is much like the last: it is answered by the same leaf, or repeats
  // a point that found nothing.
  template <class Visit>
  void descend(Point query, const Subset& subset, Visit visit) {
    const Barren now{&subset, subset.growth(), query.birth, query.death};
    if (now == barren_) return;
    const Index first = last_leaf_;
    const Bits bits = first == none ? 0 : to_->within(first, subset.members(first), query, t_);
    if (bits != 0 && visit(first, bits)) return;
    bool found = bits != 0;
    subset.for_members_near(query, t_, *interrupt_, [&](Index leaf, Bits near) {
      found = true;
      last_leaf_ = leaf;
      return leaf != first && visit(leaf, near);
    });
    if (!found) barren_ = now;
  }

  // The points of one leaf are near the same leaves of the other tree, and share one descent.
  void make_rows(Index home) {
    // Room for any sparse graph of moderate size, but at most about 40 bytes a point for large
    // ones.
    const std::size_t capacity =
        std::min(std::size_t{from_->size()} * 16, (std::size_t{from_->size()} * 3) + (1U << 19U));
    if (leaf_rows_.empty()) {
      leaf_rows_.resize(from_->nodes().size());
      rows_.clear();
      rows_.reserve(from_->size());
      masks_.clear();
      leaves_.clear();
      masks_.reserve(capacity);
      leaves_.reserve(capacity);
    }
    const KdTree::Node& node = from_->nodes()[home];
    leaf_rows_[home] = {static_cast<Index>(rows_.size()) - node.begin, false};
    Row* rows = &*rows_.insert(rows_.end(), node.count, Row{});

    std::array<Index, most_leaves + 1> near{};
    std::size_t count = 0;
    to_->for_leaves_near(
        node.box, t_, [](Index) { return true; },
        [&](Index leaf) {
          near[count++] = leaf;
          return count > most_leaves;
        });
    if (count > most_leaves) return;

    // For each point, as bits, which of the near leaves it is near itself.
    std::array<Bits, KdTree::leaf_size> near_point{};
    for (Index k = 0; k < count; ++k) {
      for (Bits b = from_->near(home, to_->nodes()[near[k]].box, t_); b != 0; b &= b - 1) {
        near_point[lowest_bit(b)] |= bit(k);
      }
    }
    for (Index i = 0; i < node.count && masks_.size() + count <= capacity; ++i) {
      if (heavy_only_ && from_->weight(node.begin + i) <= t_) continue;
      const Point query = from_->point(node.begin + i);
      rows[i].begin = static_cast<Index>(masks_.size());
      for (Bits b = near_point[i]; b != 0; b &= b - 1) {
        const Index leaf = near[lowest_bit(b)];
        masks_.push_back(to_->within(leaf, first_bits(to_->nodes()[leaf].count), query, t_));
        leaves_.push_back(leaf);
      }
      rows[i].end = static_cast<Index>(masks_.size());
    }
    interrupt_->tick(node.count * count);
  }

  const KdTree* from_;
  const KdTree* to_;
  Interrupt* interrupt_;
  bool heavy_only_;
  double t_ = 0;
  Index last_leaf_ = none;
  Barren barren_;
  std::vector<LeafRows> leaf_rows_;
  std::vector<Row> rows_;
  std::vector<Bits> masks_;
  std::vector<Index> leaves_;
};

}  // namespace prokhorov::detail
