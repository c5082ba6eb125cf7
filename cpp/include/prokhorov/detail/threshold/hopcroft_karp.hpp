// One phase of the geometric Hopcroft-Karp algorithm: many disjoint augmenting paths at once.
#pragma once

#include <cstddef>
#include <vector>

#include "residual_graph.hpp"

namespace prokhorov::detail {

class HopcroftKarp {
 public:
  explicit HopcroftKarp(const KdTree& targets) : unseen_(targets) {}

  // Covers at least one root, or returns false if no root has an augmenting path.
  bool phase(ResidualGraph& graph) {
    if (!build_layers(graph)) return false;
    for (const Index root : graph.roots) augment(graph, root);
    graph.drop_covered_roots();
    return true;
  }

  // The sources in the last phase's alternating forest, and the targets outside it.
  [[nodiscard]] const std::vector<Index>& forest() const { return forest_; }
  [[nodiscard]] const Subset& outside() const { return unseen_; }

 private:
  // Breadth first from all roots, until each could have a free target. True if any was reached.
  bool build_layers(ResidualGraph& graph) {
    graph.layers.clear();
    unseen_.fill();
    forest_.reserve(graph.heavy_count);
    forest_ = graph.roots;
    std::size_t reached = 0;
    std::size_t head = 0;
    for (std::size_t depth = 0; head < forest_.size() && reached < graph.roots.size(); ++depth) {
      for (const std::size_t end = forest_.size(); head < end; ++head) {
        graph.neighbours.for_each(forest_[head], unseen_, [&](Index leaf, Bits bits) {
          unseen_.erase(leaf, bits);
          graph.layers[depth].insert(leaf, bits);
          const Index begin = graph.targets.nodes()[leaf].begin;
          const Bits free = graph.free.members(leaf);
          for (Bits b = bits & free; b != 0; b &= b - 1) ++reached;
          for (Bits b = bits & ~free; b != 0; b &= b - 1) {
            forest_.push_back(graph.source_of[begin + lowest_bit(b)]);
          }
          return false;
        });
      }
    }
    return reached > 0;
  }

  // Depth first through the layers, deleting each target on the way.
  void augment(ResidualGraph& graph, Index root) {
    path_.clear();
    for (;;) {
      Subset& layer = graph.layers[path_.size()];
      const Index target =
          graph.neighbours.find(path_.empty() ? root : graph.source_of[path_.back()], layer);
      if (target == none) {
        if (path_.empty()) return;
        path_.pop_back();
        continue;
      }
      layer.erase(target);
      path_.push_back(target);
      if (graph.free.contains(target)) break;
    }
    Index source = root;
    for (const Index target : path_) source = graph.take(source, target);
  }

  Subset unseen_;
  std::vector<Index> forest_;
  std::vector<Index> path_;
};

}  // namespace prokhorov::detail
