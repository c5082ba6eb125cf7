// Push-relabel, for many roots that lie far from the free targets.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "residual_graph.hpp"

namespace prokhorov::detail {

// A Hopcroft-Karp phase crosses the whole diagram for the few long paths that fit side by side.
// Here all roots move at once: each takes the neighbour nearest to a free target, and the source
// that loses it becomes the root. Labels are lower bounds on that distance, in pairs of steps.
class PushRelabel {
 public:
  explicit PushRelabel(const ResidualGraph& graph)
      : backward_(graph.targets, graph.sources, false, graph.interrupt),
        unreached_(graph.sources),
        source_labels_(filled(graph.sources.size(), none, graph.interrupt)),
        target_labels_(filled(graph.targets.size(), none, graph.interrupt)) {}

  // Ends with at most `enough` roots, or with roots that have no augmenting path. If those are more
  // than `too_many`, it may have left a few other sources uncovered, which are then not listed.
  void run(ResidualGraph& graph, std::size_t enough, std::size_t too_many) {
    backward_.set_threshold(graph.t());
    active_.swap(graph.roots);
    std::vector<Index>& stuck = graph.roots;
    stuck.clear();
    const auto unfinished = [&] {
      return !active_.empty() && active_.size() + stuck.size() > enough;
    };
    while (unfinished()) {
      relabel(graph);
      const auto rest = std::partition(active_.begin(), active_.end(),
                                       [&](Index x) { return !unreached_.contains(x); });
      stuck.insert(stuck.end(), rest, active_.end());
      active_.erase(rest, active_.end());
      if (stuck.size() > too_many && stuck.size() - too_many > 4 * active_.size()) return;
      // Labels go stale as free targets are used up. Refresh them after about as much work.
      for (std::size_t pushes = 0; unfinished() && pushes <= graph.heavy_count / 2;) {
        pushes += active_.size();
        for (Index& x : active_) x = push(graph, x);
        active_.erase(std::remove(active_.begin(), active_.end(), none), active_.end());
      }
    }
    stuck.insert(stuck.end(), active_.begin(), active_.end());
  }

 private:
  // Exact labels, breadth first from the free targets along reversed edges.
  void relabel(ResidualGraph& graph) {
    graph.layers.clear();
    unreached_.clear();
    queue_.clear();
    const auto reach = [&](Index x, Index label) {
      source_labels_[x] = label;
      const Index y = graph.target_of[x];
      if (y == none) return;
      target_labels_[y] = label + 1;
      graph.layers[label + 1].insert(y);
      queue_.push_back(y);
    };
    graph.for_heavy_sources([&](Index x) {
      if (graph.neighbours.find(x, graph.free) != none) {
        reach(x, 0);
      } else {
        unreached_.insert(x);
      }
    });
    // NOLINTNEXTLINE(modernize-loop-convert): the queue grows meanwhile
    for (std::size_t head = 0; head < queue_.size(); ++head) {
      const Index y = queue_[head];
      backward_.for_each(y, unreached_, [&](Index leaf, Bits bits) {
        unreached_.erase(leaf, bits);
        const Index begin = graph.sources.nodes()[leaf].begin;
        for (; bits != 0; bits &= bits - 1) reach(begin + lowest_bit(bits), target_labels_[y]);
        return false;
      });
    }
  }

  // One move of the root x. Returns the root that results: another source, none, or x relabelled.
  Index push(ResidualGraph& graph, Index x) {
    Index& label = source_labels_[x];
    const Index y =
        label == 0 ? graph.neighbours.find(x, graph.free) : find_labelled(graph, x, label);
    if (y == none) {
      ++label;
      return x;
    }
    if (label > 0) graph.layers[label].erase(y);
    target_labels_[y] = label + 1;
    graph.layers[label + 1].insert(y);
    const Index loser = graph.take(x, y);
    return label == 0 ? none : loser;
  }

  Index find_labelled(ResidualGraph& graph, Index x, Index label) {
    Index found = none;
    graph.neighbours.for_each(x, graph.layers[label], [&](Index leaf, Bits bits) {
      for (; bits != 0 && found == none; bits &= bits - 1) {
        const Index y = graph.targets.nodes()[leaf].begin + lowest_bit(bits);
        if (target_labels_[y] == label) found = y;
      }
      return found != none;
    });
    return found;
  }

  Neighbours backward_;
  Subset unreached_;
  std::vector<Index> source_labels_;
  std::vector<Index> target_labels_;
  std::vector<Index> active_;
  std::vector<Index> queue_;
};

}  // namespace prokhorov::detail
