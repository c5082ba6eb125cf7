// The one-sided problem for finite points: cover the heavy sources along pairs of cost <= t.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

#include "hopcroft_karp.hpp"
#include "push_relabel.hpp"
#include "residual_graph.hpp"

namespace prokhorov::detail {

class PlaneCover {
 public:
  PlaneCover(const KdTree& sources, const KdTree& targets, Mates& of_sources, Mates& of_targets,
             Interrupt& interrupt)
      : graph_(sources, targets, of_sources, of_targets, interrupt), phases_(targets) {}

  // Decides whether the deficiency at t is at most `budget`. If so, returns the number of heavy
  // sources now uncovered; if not, a number above `budget` that the deficiency is proved to reach.
  std::size_t decide(double t, std::size_t budget) { return augment(t, budget, budget); }

  // Makes the matching maximum at t, and returns the deficiency.
  std::size_t maximise(double t) { return augment(t, 0, none); }

  // The least t at which the matching in hand leaves no more heavy sources uncovered than now.
  [[nodiscard]] double cost() const {
    double cost = 0;
    for (const KdTree::Node& leaf : graph_.sources.nodes()) {
      if (!leaf.is_leaf()) continue;
      if (leaf.heaviest <= graph_.t()) {
        cost = std::max(cost, leaf.heaviest);
        continue;
      }
      for (Index x = leaf.begin; x < leaf.begin + leaf.count; ++x) {
        const double weight = graph_.sources.weight(x);
        if (weight <= graph_.t()) {
          cost = std::max(cost, weight);
        } else if (graph_.target_of[x] != none) {
          cost = std::max(cost, graph_.cost_of(x));
        }
      }
    }
    return cost;
  }

  // A failed forest loses at most one root for each way out: a target that comes into reach, or a
  // source that turns light. Returns the `count` cheapest, ascending and capped at `limit`.
  const std::vector<Neighbour>& exits(std::size_t count, double limit) {
    exits_.assign(count, {none, limit});
    for (const Index x : phases_.forest()) offer({none, graph_.sources.weight(x)});
    double radius = just_below(exits_.back().cost);
    // The sources reached last lie at the rim of the forest, and shrink the radius soonest.
    // Whole leaves inside it turn out to be far from every exit.
    const Subset& outside = phases_.outside();
    enum Place : unsigned char { unknown, rim, inside };
    std::vector<Place> places(graph_.sources.nodes().size(), unknown);
    for (auto x = phases_.forest().rbegin(); x != phases_.forest().rend(); ++x) {
      const Index home = graph_.sources.leaf_of(*x);
      if (places[home] == unknown) {
        places[home] = outside.is_near(graph_.sources.nodes()[home].box, radius, graph_.interrupt)
                           ? rim
                           : inside;
      }
      if (places[home] == inside) continue;
      const Point query = graph_.sources.point(*x);
      outside.for_members_near(query, radius, graph_.interrupt, [&](Index leaf, Bits bits) {
        for (; bits != 0; bits &= bits - 1) {
          const Index y = graph_.targets.nodes()[leaf].begin + lowest_bit(bits);
          offer({y, graph_.sources.metric().cost(query, graph_.targets.point(y))});
        }
        radius = just_below(exits_.back().cost);
        return false;
      });
    }
    return exits_;
  }

 private:
  std::size_t augment(double t, std::size_t enough, std::size_t too_many) {
    graph_.move_to(t);
    for (const Index root : graph_.roots) {
      const Index target = graph_.neighbours.find(root, graph_.free);
      if (target != none) graph_.take(root, target);
    }
    graph_.drop_covered_roots();
    // Phases touch only what the roots can reach; push-relabel takes over once that is most of it.
    std::size_t work = 0;
    while (graph_.roots.size() > enough && phases_.phase(graph_)) {
      work += phases_.forest().size();
      if (work < 512 + (graph_.heavy_count / 2) || graph_.roots.size() <= enough + 4) continue;
      if (!pushes_) pushes_.emplace(graph_);
      pushes_->run(graph_, enough, too_many);
    }
    return graph_.roots.size();
  }

  // Keeps exits_ ascending, with each target in it once.
  void offer(Neighbour exit) {
    auto slot = exits_.end() - 1;
    if (slot->cost <= exit.cost) return;
    if (exit.point != none) {
      slot = std::find_if(exits_.begin(), slot, [&](Neighbour e) { return e.point == exit.point; });
      if (slot->cost <= exit.cost) return;
    }
    for (; slot != exits_.begin() && (slot - 1)->cost > exit.cost; --slot) *slot = *(slot - 1);
    *slot = exit;
  }

  ResidualGraph graph_;
  HopcroftKarp phases_;
  std::optional<PushRelabel> pushes_;
  std::vector<Neighbour> exits_;
};

}  // namespace prokhorov::detail
