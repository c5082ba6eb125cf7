// A flat k-d tree over the finite points of one diagram. It never changes once built:
// deletion happens in a Subset, so any number of searches and threads can share one tree.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "../base/interrupt.hpp"
#include "../base/numbers.hpp"
#include "metric.hpp"
#include "scan.hpp"
#include "split.hpp"

namespace prokhorov::detail {

struct Neighbour {
  Index point = none;
  double cost = infinity;
};

class KdTree {
 public:
  // One machine word describes any subset of a leaf.
  static constexpr Index leaf_size = 64;
  // A split leaves at most 7/8 on either side, and (8/7)^128 leaves exceed the size limit.
  static constexpr Index max_depth = 128;

  // Nodes are in preorder: the left child of node n is n + 1.
  struct Node {
    Box box;
    double heaviest;
    Index begin;
    Index count;
    Index right;
    Index parent;

    [[nodiscard]] bool is_leaf() const { return right == none; }
  };

  // With `keep_order`, the points are sorted along a line and stay so.
  KdTree(std::vector<double> births, std::vector<double> deaths, bool keep_order, Metric metric,
         Interrupt& interrupt)
      : size_(static_cast<Index>(births.size())),
        births_(std::move(births)),
        deaths_(std::move(deaths)),
        metric_(metric) {
    births_.resize(size_ + scan_padding, infinity);
    deaths_.resize(size_ + scan_padding);
    leaves_.reserve(size_);
    nodes_.reserve(1 + (size_ / 20));
    if (size_ > 0) build(0, size_, none, keep_order, interrupt);
  }

  [[nodiscard]] Index size() const { return size_; }
  [[nodiscard]] const Metric& metric() const { return metric_; }
  [[nodiscard]] const std::vector<Node>& nodes() const { return nodes_; }
  [[nodiscard]] const double* deaths() const { return deaths_.data(); }
  [[nodiscard]] Point point(Index i) const { return {births_[i], deaths_[i]}; }
  [[nodiscard]] Index leaf_of(Index i) const { return leaves_[i]; }
  [[nodiscard]] double weight(Index i) const { return metric_.weight(point(i)); }

  // At most the cost from any point of `box` to any point of the node.
  [[nodiscard]] double gap(Index node, const Box& box) const {
    const Box& own = nodes_[node].box;
    const double across = std::max(own.low.birth - box.high.birth, box.low.birth - own.high.birth);
    const double up = std::max(own.low.death - box.high.death, box.low.death - own.high.death);
    if (metric_.is_max_norm()) return std::max({0.0, across, up});
    // Without the exact cost, a search could never rule out more copies of its best point.
    if (own.is_point() && box.is_point()) return metric_.cost(own.low, box.low);
    return metric_.norm_from_below(std::max(0.0, across), std::max(0.0, up));
  }

  // The points of a leaf within `radius` of a box in the maximum norm: all that can cost so little.
  [[nodiscard]] Bits near(Index leaf, const Box& box, double radius) const {
    const Node& node = nodes_[leaf];
    return first_bits(node.count) &
           scan(&births_[node.begin], &deaths_[node.begin], node.count, box, radius);
  }

  // The points of a leaf, out of `among`, that cost at most `radius` from `query`.
  [[nodiscard]] Bits within(Index leaf, Bits among, Point query, double radius) const {
    if (has_several(among)) {
      among &= near(leaf, {query, query}, radius);
      if (metric_.is_max_norm()) return among;
    }
    const Index begin = nodes_[leaf].begin;
    for (Bits rest = among; rest != 0; rest &= rest - 1) {
      const Index i = lowest_bit(rest);
      among ^= static_cast<Bits>(metric_.cost(query, point(begin + i)) > radius) << i;
    }
    return among;
  }

  // The point of a leaf, out of `among`, that costs least from `query`, if less than `limit`.
  [[nodiscard]] Neighbour nearest(Index leaf, Bits among, Point query, double limit) const {
    const Index begin = nodes_[leaf].begin;
    const Closest first = closest(&births_[begin], &deaths_[begin], among, query);
    if (first.gap >= limit) return {none, limit};
    if (metric_.is_max_norm()) return {begin + first.offset, first.gap};
    // In another norm, that point's cost still bounds the search.
    Neighbour best{none, limit};
    const double radius = std::min(limit, metric_.cost(query, point(begin + first.offset)));
    for (among &= near(leaf, {query, query}, radius); among != 0; among &= among - 1) {
      const Index i = begin + lowest_bit(among);
      const double cost = metric_.cost(query, point(i));
      if (cost < best.cost) best = {i, cost};
    }
    return best;
  }

  // Writes the maximum-norm cost from `query` to each point, then infinities up to a multiple of 4.
  // Returns the least.
  double max_norm_costs(Point query, double* costs) const {
    return measure(births_.data(), deaths_.data(), (size_ + 3) & ~3U, query, costs);
  }

  // Calls visit(leaf), nearer leaves first, for the leaves within `radius` of `box` that have no
  // ancestor rejected by `wanted`, until it returns true. It may shrink `radius` meanwhile.
  template <class Wanted, class Visit>
  void for_leaves_near(const Box& box, const double& radius, Wanted wanted, Visit visit) const {
    if (size_ == 0) return;
    struct Pending {
      Index node;
      double gap;
    };
    std::array<Pending, max_depth> stack;  // NOLINT(*-member-init): written before it is read
    Index height = 0;
    stack[height++] = {0, 0.0};
    while (height > 0) {
      const Pending next = stack[--height];
      if (next.gap > radius || !wanted(next.node)) continue;
      const Node& node = nodes_[next.node];
      if (node.is_leaf()) {
        if (visit(next.node)) return;
        continue;
      }
      const Pending left{next.node + 1, gap(next.node + 1, box)};
      const Pending right{node.right, gap(node.right, box)};
      const bool left_first = left.gap <= right.gap;
      stack[height] = left_first ? right : left;
      height += static_cast<Index>(stack[height].gap <= radius);
      stack[height++] = left_first ? left : right;
    }
  }

  [[nodiscard]] bool has_point_within(Point query, double radius) const {
    bool found = false;
    for_leaves_near(
        {query, query}, radius, [](Index) { return true; },
        [&](Index leaf) {
          return found = within(leaf, first_bits(nodes_[leaf].count), query, radius) != 0;
        });
    return found;
  }

 private:
  // NOLINTNEXTLINE(misc-no-recursion): at most max_depth deep
  Index build(Index begin, Index count, Index parent, bool keep_order, Interrupt& interrupt) {
    interrupt.tick(count);
    const auto self = static_cast<Index>(nodes_.size());
    nodes_.push_back({{point(begin), point(begin)}, 0, begin, count, none, parent});
    if (count <= leaf_size) {
      Node leaf = nodes_[self];
      for (Index i = begin; i < begin + count; ++i) enclose(leaf, {point(i), point(i)}, weight(i));
      nodes_[self] = leaf;
      leaves_.insert(leaves_.end(), count, self);
      return self;
    }
    const Index cut = keep_order ? count / 2 : split(&births_[begin], &deaths_[begin], count);
    const Index left = build(begin, cut, self, keep_order, interrupt);
    const Index right = build(begin + cut, count - cut, self, keep_order, interrupt);
    nodes_[self].right = right;
    enclose(nodes_[self], nodes_[left].box, nodes_[left].heaviest);
    enclose(nodes_[self], nodes_[right].box, nodes_[right].heaviest);
    return self;
  }

  static void enclose(Node& node, const Box& box, double weight) {
    Box& own = node.box;
    own.low = {std::min(own.low.birth, box.low.birth), std::min(own.low.death, box.low.death)};
    own.high = {std::max(own.high.birth, box.high.birth), std::max(own.high.death, box.high.death)};
    node.heaviest = std::max(node.heaviest, weight);
  }

  Index size_;
  std::vector<double> births_;
  std::vector<double> deaths_;
  std::vector<Index> leaves_;
  std::vector<Node> nodes_;
  Metric metric_;
};

}  // namespace prokhorov::detail
