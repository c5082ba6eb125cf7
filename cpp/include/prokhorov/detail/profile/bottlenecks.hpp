// The bottlenecks b_1 >= b_2 >= ... of a pair, put together from the sweeps of its parts.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "../geometry/diagram.hpp"
#include "../threshold/dense_sweep.hpp"
#include "../threshold/plane_cover.hpp"
#include "../threshold/plane_sweep.hpp"
#include "line_sweep.hpp"

namespace prokhorov::detail {

inline bool share_one_death(const KdTree& x, const KdTree& y) {
  if (x.size() == 0 || y.size() == 0) return false;
  const Box& a = x.nodes()[0].box;
  const Box& b = y.nodes()[0].box;
  return a.low.death == b.high.death && a.high.death == b.low.death;
}

// Equal deaths are a line too, on which weight grows with the negated birth.
inline void sweep_equal_deaths(const KdTree& sources, const KdTree& targets, double t,
                               std::vector<double>& steps, Interrupt& interrupt) {
  const auto mirrored = [&](const KdTree& tree) {
    std::vector<double> line(tree.size());
    for (Index i = 0; i < tree.size(); ++i) line[i] = -tree.point(i).birth;
    sort_line(line, interrupt);
    return line;
  };
  const std::vector<double> from = mirrored(sources);
  const auto weight = [&](std::ptrdiff_t i) {
    return sources.metric().weight({-from[static_cast<std::size_t>(i)], sources.point(0).death});
  };
  sweep_line(Line(from), Line(mirrored(targets)), t, weight, steps, interrupt);
}

inline void sweep_finite(const Diagram& sources, const Diagram& targets, double t,
                         std::vector<double>& steps, Interrupt& interrupt) {
  const KdTree& from = sources.finite();
  const KdTree& to = targets.finite();
  if (sources.shares_line_with(targets)) {
    const auto weight = [&](std::ptrdiff_t i) { return from.weight(static_cast<Index>(i)); };
    sweep_line({from.deaths(), from.size()}, {to.deaths(), to.size()}, t, weight, steps, interrupt);
    return;
  }
  if (share_one_death(from, to)) {
    sweep_equal_deaths(from, to, t, steps, interrupt);
    return;
  }
  Mates target_of = unmatched(from, interrupt);
  Mates source_of = unmatched(to, interrupt);
  PlaneCover cover(from, to, target_of, source_of, interrupt);
  if (cover.maximise(t) == 0) return;
  PlaneSweep sweep = cover.sweep(infinity);
  for (std::size_t left = sweep.uncovered(); left > 0; --left) steps.push_back(sweep.step());
}

// Deficiencies add up over the classes of one side, so their steps merge.
inline std::vector<double> side_bottlenecks(const Diagram& sources, const Diagram& targets,
                                            double t, Interrupt& interrupt) {
  std::vector<double> steps;
  if (DenseSweep::suits_steps(sources, targets)) {
    interrupt.tick(sources.size() * targets.size());
    return DenseSweep(sources, targets, t, [t](double) { return t; }).steps(t);
  }
  sweep_finite(sources, targets, t, steps, interrupt);
  for (std::size_t kind = 0; kind < essential_classes; ++kind) {
    sweep_line(
        Line(sources.essential(kind)), Line(targets.essential(kind)), t,
        [](std::ptrdiff_t) { return infinity; }, steps, interrupt);
  }
  sort_line(steps, interrupt);
  std::reverse(steps.begin(), steps.end());
  return steps;
}

// D is the larger deficiency, so b_k is the larger k-th step.
inline std::vector<double> larger_steps(std::vector<double> steps, std::vector<double> others) {
  if (steps.size() < others.size()) steps.swap(others);
  for (std::size_t k = 0; k < others.size(); ++k) steps[k] = std::max(steps[k], others[k]);
  return steps;
}

// The bottlenecks above a finite t, descending.
inline std::vector<double> bottlenecks_above(const Diagram& x, const Diagram& y, double t,
                                             Interrupt& interrupt) {
  return larger_steps(side_bottlenecks(x, y, t, interrupt), side_bottlenecks(y, x, t, interrupt));
}

}  // namespace prokhorov::detail
