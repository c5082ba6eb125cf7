// The points of one diagram on one side of the sweep's cut, and alternating paths among them.
//
// A path goes from a member to its mate, on to a member within t of that mate, and so on, and ends
// at a member that has no mate. The search for one is breadth first, until it meets a *guide*: a
// member whose depth, as of the last survey, still leads down to the end.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "../geometry/subset.hpp"
#include "../geometry/wave.hpp"
#include "layers.hpp"
#include "residual_graph.hpp"

namespace prokhorov::detail {

class Shore {
 public:
  Shore(const KdTree& own, const KdTree& other, Mates& of_own, Mates& of_other,
        Interrupt& interrupt)
      : own_(&own),
        other_(&other),
        mates_(&of_own),
        other_mates_(&of_other),
        interrupt_(&interrupt),
        members_(own),
        guides_(own),
        layers_(own),
        wave_(other),
        came_from_(filled(own.size(), none, interrupt)) {}

  [[nodiscard]] const KdTree& tree() const { return *own_; }
  [[nodiscard]] const Subset& members() const { return members_; }

  // For a new shore, given the points that have no mate.
  void add_all(const Subset& single) {
    members_.fill();
    size_ = own_->size();
    guides_ = single;
  }

  void add(Index x) {
    members_.insert(x);
    ++size_;
    if ((*mates_)[x] == none) make_end(x);
  }

  void remove(Index x) {
    members_.erase(x);
    --size_;
    retire(x);
  }

  // Starts a search from a member. Until it ends, in one of the three ways below, those that it has
  // seen are missing from members().
  void start(Index x, double t) {
    t_ = t;
    if (detours_ > 64 + size_) survey();
    start_ = x;
    end_ = none;
    work_ = 0;
    opened_ = 0;
    seen_.assign(1, {none, own_->group_of(x)});
    members_.erase(x);
    if (guides_.contains(x)) descend(x);
  }

  [[nodiscard]] bool has_path() const { return end_ != none; }
  [[nodiscard]] std::size_t work() const { return work_; }

  // False if there is nothing left to see, and so no path.
  bool advance() {
    if (wave_.empty()) open_seen();
    if (wave_.empty()) return false;
    const std::size_t wide = seen_.size() + 8;
    work_ += 4;
    members_.take_near(*other_, wave_.pop(), t_, *interrupt_, [&](Index y, Group found) {
      seen_.push_back({y, found});
      ++work_;
      // Where there are many neighbours, a look for a guide can spare listing them.
      return try_guides(y, found) || (seen_.size() == wide && look_for_guide(y));
    });
    return true;
  }

  void abandon() {
    for (const Sighting& sighting : seen_)
      members_.insert(sighting.group.leaf, sighting.group.bits);
    wave_.clear();
  }

  // Moves the mates along the path, which leaves the start without one.
  void flip() {
    abandon();
    detours_ += work_ > 8 ? work_ - 8 : 0;
    for (Index x = end_; x != start_;) {
      retire(x);
      const Index y = (*mates_)[x] = came_from_[x];
      x = std::exchange((*other_mates_)[y], x);
    }
    retire(start_);
    (*mates_)[start_] = none;
  }

  // After a search without a path: all that it has seen leave, and visit(mate) is called for each.
  template <class Visit>
  void give_up_seen(Visit visit) {
    for (const Sighting& sighting : seen_) {
      own_->for_points(sighting.group, [&](Index x) {
        --size_;
        visit((*mates_)[x]);
      });
    }
  }

  // A member has lost its mate.
  void widow(Index x) {
    retire(x);
    (*mates_)[x] = none;
    make_end(x);
  }

 private:
  // Members within t of a point of the other diagram.
  struct Sighting {
    Index from;
    Group group;
  };

  void open_seen() {
    for (; opened_ < seen_.size(); ++opened_) {
      own_->for_points(seen_[opened_].group, [&](Index x) {
        came_from_[x] = seen_[opened_].from;
        wave_.add((*mates_)[x]);
        ++work_;
      });
    }
  }

  bool try_guides(Index from, Group group) {
    while (const Bits bits = group.bits & guides_.members(group.leaf)) {
      const Index x = own_->first_of({group.leaf, bits});
      came_from_[x] = from;
      if (descend(x)) return true;
    }
    return false;
  }

  bool look_for_guide(Index y) {
    guides_.for_members_near(other_->point(y), t_, *interrupt_,
                             [&](Index leaf, Bits bits) { return try_guides(y, {leaf, bits}); });
    return has_path();
  }

  // Depth first. A guide that leads nowhere is none any more.
  bool descend(const Index top) {
    Index x = top;
    while ((*mates_)[x] != none) {
      const Index y = (*mates_)[x];
      const Index next = guide_near(y, depths_[x] - 1);
      if (next != none) {
        came_from_[x = next] = y;
        continue;
      }
      retire(x);
      if (x == top) return false;
      x = (*other_mates_)[came_from_[x]];
    }
    end_ = x;
    return true;
  }

  Index guide_near(Index y, Index depth) {
    Index found = none;
    layers_[depth].for_members_near(other_->point(y), t_, *interrupt_, [&](Index leaf, Bits bits) {
      for (; bits != 0 && found == none; bits &= bits - 1) {
        const Index x = own_->first_of({leaf, bits});
        if (depths_[x] <= depth) found = x;
      }
      return found != none;
    });
    return found;
  }

  void make_end(Index x) {
    guides_.insert(x);
    if (depths_.empty()) return;
    depths_[x] = 0;
    layers_[0].insert(x);
  }

  void retire(Index x) {
    if (!guides_.contains(x)) return;
    guides_.erase(x);
    if (!depths_.empty()) layers_[depths_[x]].erase(x);
  }

  // Makes a guide of every member that has a path, breadth first from the ends.
  void survey() {
    detours_ = 0;
    if (depths_.empty()) depths_ = filled(own_->size(), none, *interrupt_);
    guides_.clear();
    layers_.clear();
    Subset unseen(*other_);
    Wave wave(*own_);
    members_.for_groups(*interrupt_, [&](Group group) {
      own_->for_points(group, [&](Index x) {
        if ((*mates_)[x] == none) {
          wave.add(x);
        } else {
          unseen.insert((*mates_)[x]);
        }
      });
    });
    spread(
        wave, *other_, unseen, t_, *interrupt_, [&](Index y, Index) { return (*other_mates_)[y]; },
        [&](Group group, Index depth) {
          guides_.insert(group.leaf, group.bits);
          layers_[depth].insert(group.leaf, group.bits);
          own_->for_points(group, [&](Index x) { depths_[x] = depth; });
          return true;
        });
  }

  const KdTree* own_;
  const KdTree* other_;
  Mates* mates_;
  Mates* other_mates_;
  Interrupt* interrupt_;
  Subset members_;
  std::size_t size_ = 0;

  // Members without a mate are always guides. Depths and layers exist from the first survey on.
  Subset guides_;
  Layers layers_;
  std::vector<Index> depths_;
  // The work since the last survey that another would have spared.
  std::size_t detours_ = 0;

  double t_ = 0;
  Index start_ = none;
  Index end_ = none;
  std::size_t work_ = 0;
  std::vector<Sighting> seen_;
  // The mates of the first so many sightings have entered the wave.
  std::size_t opened_ = 0;
  Wave wave_;
  // The point of the other diagram from which each member was reached.
  std::vector<Index> came_from_;
};

}  // namespace prokhorov::detail
