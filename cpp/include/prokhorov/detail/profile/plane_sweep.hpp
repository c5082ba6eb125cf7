// One side's whole deficiency function, by letting t grow over one matching and its forest.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "../geometry/kd_tree.hpp"
#include "../geometry/subset.hpp"
#include "../threshold/residual_graph.hpp"
#include "event_queue.hpp"

namespace prokhorov::detail {

// Every uncovered source is the root of an alternating tree. The next thing to happen is always the
// cheapest way out of the forest: a pair that leaves it, or the weight of one of its sources. A
// matched target joins the tree with its mate. A free target or a weight ends an augmenting path,
// which is one step of the profile, and that tree dissolves.
//
// No pair is stored. A source that enters the forest, or a target that leaves it, finds its nearest
// counterpart and files one event. So for every way out, whichever end moved last holds an event
// that is no later. An event whose counterpart has moved since is simply looked up again.
class PlaneSweep {
 public:
  // Starts from a matching that is maximum at t.
  PlaneSweep(const KdTree& sources, const KdTree& targets, Mates target_of, Mates source_of,
             double t, Interrupt& interrupt)
      : sources_(&sources),
        targets_(&targets),
        interrupt_(&interrupt),
        t_(t),
        target_of_(std::move(target_of)),
        source_of_(std::move(source_of)),
        root_of_(filled(sources.size(), none, interrupt)),
        last_joined_(filled(sources.size(), none, interrupt)),
        joined_before_(filled(targets.size(), none, interrupt)),
        parent_(filled(targets.size(), none, interrupt)),
        forest_(sources),
        outside_(targets),
        free_(targets),
        orphans_(targets),
        events_(std::size_t{sources.size()} + targets.size(), interrupt) {}

  // Appends the t at which each root is covered: infinity for those that never are.
  void run(std::vector<double>& steps) {
    outside_.fill();
    free_.fill();
    std::size_t roots = 0;
    for (Index x = 0; x < sources_->size(); ++x) {
      if (target_of_[x] != none) free_.erase(target_of_[x]);
    }
    for (Index x = 0; x < sources_->size(); ++x) {
      if (target_of_[x] != none || sources_->weight(x) <= t_) continue;
      forest_.insert(x);
      root_of_[x] = x;
      file_source(x);
      ++roots;
    }
    for (Event event; roots > 0 && events_.pop(event);) {
      interrupt_->tick();
      t_ = std::max(t_, event.cost);
      if (handle(event)) {
        steps.push_back(t_);
        --roots;
      }
    }
    steps.insert(steps.end(), roots, infinity);
  }

 private:
  [[nodiscard]] Index owner_for_target(Index y) const { return sources_->size() + y; }

  // True if it covers a root.
  bool handle(const Event& event) {
    const Index x = event.source;
    const Index y = event.target;
    const bool current = forest_.contains(x) && (y == none || outside_.contains(y));
    const bool augments = current && (y == none || free_.contains(y));
    if (augments) {
      augment(x, y);
    } else if (current) {
      join(x, y);
    }
    if (event.owner == x) {
      if (forest_.contains(x)) file_source(x);
    } else if (outside_.contains(y)) {
      file_target(y);
    }
    return augments;
  }

  void attach(Index x, Index y) {
    const Index root = root_of_[x];
    parent_[y] = x;
    joined_before_[y] = std::exchange(last_joined_[root], y);
    forest_.insert(source_of_[y]);
    root_of_[source_of_[y]] = root;
  }

  void join(Index x, Index y) {
    outside_.erase(y);
    events_.cancel(owner_for_target(y));
    attach(x, y);
    file_source(source_of_[y]);
  }

  // Gives x the free target y, or the diagonal if y is none, and flips the path back to the root.
  void augment(Index x, Index y) {
    const Index root = root_of_[x];
    forest_.erase(root);
    dissolved_.clear();
    for (Index z = last_joined_[root]; z != none; z = joined_before_[z]) {
      forest_.erase(source_of_[z]);
      orphans_.insert(z);
      dissolved_.push_back(z);
    }
    if (y != none) free_.erase(y);
    for (;; x = parent_[y]) {
      if (y != none) source_of_[y] = x;
      std::swap(y, target_of_[x]);
      if (x == root) break;
    }
    adopt_orphans();
  }

  // Most of a large tree can be reached from other roots too. That part changes trees and keeps
  // its events; only the rest leaves the forest.
  void adopt_orphans() {
    adopted_.clear();
    for (const Index y : dissolved_) {
      const Index x = forest_.any_within(targets_->point(y), t_, *interrupt_);
      if (x != none) adopted_.emplace_back(x, y);
    }
    for (const auto& [x, y] : adopted_) orphans_.erase(y);
    // NOLINTNEXTLINE(modernize-loop-convert): the queue grows meanwhile
    for (std::size_t head = 0; head < adopted_.size(); ++head) {
      attach(adopted_[head].first, adopted_[head].second);
      const Index x = source_of_[adopted_[head].second];
      orphans_.for_members_near(sources_->point(x), t_, *interrupt_, [&](Index leaf, Bits bits) {
        orphans_.erase(leaf, bits);
        for (; bits != 0; bits &= bits - 1) {
          adopted_.emplace_back(x, targets_->nodes()[leaf].begin + lowest_bit(bits));
        }
        return false;
      });
    }
    for (const Index y : dissolved_) {
      if (!orphans_.contains(y)) continue;
      orphans_.erase(y);
      outside_.insert(y);
      events_.cancel(source_of_[y]);
      file_target(y);
    }
  }

  void file_source(Index x) {
    Neighbour exit{none, sources_->weight(x)};
    if (exit.cost > t_) exit = outside_.nearest(sources_->point(x), t_, exit.cost, *interrupt_);
    // Among tied points, going straight to a free target saves walking through all the others.
    if (exit.cost <= t_ && exit.point != none && !free_.contains(exit.point)) {
      const Index free = free_.any_within(sources_->point(x), t_, *interrupt_);
      if (free != none) exit.point = free;
    }
    if (exit.cost < infinity) events_.file({exit.cost, x, x, exit.point}, t_);
  }

  void file_target(Index y) {
    const Neighbour entry = forest_.nearest(targets_->point(y), t_, infinity, *interrupt_);
    if (entry.point != none) events_.file({entry.cost, owner_for_target(y), entry.point, y}, t_);
  }

  const KdTree* sources_;
  const KdTree* targets_;
  Interrupt* interrupt_;
  double t_;
  Mates target_of_;
  Mates source_of_;
  std::vector<Index> root_of_;
  // The targets of each tree, as a linked list from its root.
  std::vector<Index> last_joined_;
  std::vector<Index> joined_before_;
  // The source from which a target joined.
  std::vector<Index> parent_;
  Subset forest_;
  Subset outside_;
  Subset free_;
  // The targets of the tree that is being dissolved, and the (parent, target) pairs that rejoin.
  Subset orphans_;
  std::vector<Index> dissolved_;
  std::vector<std::pair<Index, Index>> adopted_;
  EventQueue events_;
};

}  // namespace prokhorov::detail
