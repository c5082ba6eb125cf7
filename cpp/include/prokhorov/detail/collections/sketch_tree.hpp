// A k-d tree over the sketches of a collection. It leads to the likely neighbours of a diagram
// first, and to few others.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "../base/interrupt.hpp"
#include "sketches.hpp"

namespace prokhorov::detail {

class SketchTree {
 public:
  using Range = Sketches::Range;

  // Member j has the sketch first + j. There is at least one.
  SketchTree(const Sketches& sketches, std::size_t first, std::vector<std::size_t> members,
             Interrupt& interrupt)
      : sketches_(&sketches), first_(first), members_(std::move(members)) {
    nodes_.reserve((2 * members_.size()) - 1);
    hulls_ = filled(nodes_.capacity() * sketches.width(), Range(), interrupt);
    std::vector<Range> lows(sketches.width());
    build(0, members_.size(), lows, interrupt);
  }

  // Near ones follow each other.
  [[nodiscard]] const std::vector<std::size_t>& members() const { return members_; }

  // Calls visit(j) on each member j unless its sketch is apart from the query's for slack(j).
  // Slacks may fall meanwhile, and do not rise with j.
  template <class SlackOf, class Visit>
  // NOLINTNEXTLINE(misc-no-recursion): each level has half as many members
  void search(const Range* query, SlackOf& slack, Visit& visit, Interrupt& interrupt,
              std::size_t n = 0) const {
    const Node& node = nodes_[n];
    interrupt.tick(4);
    if (sketches_->are_apart(query, &hulls_[n * sketches_->width()], slack(node.lowest))) return;
    if (node.right == 0) {
      visit(node.lowest);
      return;
    }
    const bool left_first = query[node.place].low <= node.cut;
    search(query, slack, visit, interrupt, left_first ? n + 1 : node.right);
    search(query, slack, visit, interrupt, left_first ? node.right : n + 1);
  }

 private:
  // In preorder: the left child of node n is n + 1. A leaf has one member.
  struct Node {
    // Its lowest member, which wins ties.
    std::size_t lowest = 0;
    std::size_t right = 0;
    // On the left, no sketch is above the cut at this place.
    std::size_t place = 0;
    double cut = 0;
  };

  [[nodiscard]] const Range* sketch(std::size_t j) const { return (*sketches_)[first_ + j]; }

  // NOLINTNEXTLINE(misc-no-recursion): each level has half as many members
  void build(std::size_t begin, std::size_t end, std::vector<Range>& lows, Interrupt& interrupt) {
    const std::size_t width = sketches_->width();
    const std::size_t self = nodes_.size();
    Node& node = nodes_.emplace_back();
    if (end - begin == 1) {
      node.lowest = members_[begin];
      std::copy_n(sketch(node.lowest), width, &hulls_[self * width]);
      return;
    }
    std::fill(lows.begin(), lows.end(), Range());
    // Of many members, a sample tells.
    for (std::size_t i = begin; i < end; i += 1 + ((end - begin) / 64)) {
      const Range* row = sketch(members_[i]);
      for (std::size_t k = 0; k < width; ++k) lows[k].enclose({row[k].low, row[k].low});
    }
    interrupt.tick(width + end - begin);
    node.place = sketches_->widest(lows.data());
    const auto at = [&](std::size_t i) {
      return members_.begin() + static_cast<std::ptrdiff_t>(i);
    };
    const std::size_t middle = begin + ((end - begin) / 2);
    std::nth_element(at(begin), at(middle - 1), at(end), [&](std::size_t a, std::size_t b) {
      return std::pair(sketch(a)[node.place].low, a) < std::pair(sketch(b)[node.place].low, b);
    });
    node.cut = sketch(members_[middle - 1])[node.place].low;
    build(begin, middle, lows, interrupt);
    node.right = nodes_.size();
    build(middle, end, lows, interrupt);
    node.lowest = std::min(nodes_[self + 1].lowest, nodes_[node.right].lowest);
    for (const std::size_t child : {self + 1, node.right}) {
      for (std::size_t k = 0; k < width; ++k) {
        hulls_[(self * width) + k].enclose(hulls_[(child * width) + k]);
      }
    }
  }

  const Sketches* sketches_;
  std::size_t first_;
  std::vector<std::size_t> members_;
  // Reserved in full, so that references hold.
  std::vector<Node> nodes_;
  // For each node, the sketch that encloses its members'.
  std::vector<Range> hulls_;
};

}  // namespace prokhorov::detail
