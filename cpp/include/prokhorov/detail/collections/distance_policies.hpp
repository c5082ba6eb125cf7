// The two kinds of distance behind one interface, for matrices and for nearest neighbours.
//
// A policy's `distance` may be infinity where it is above the limit, and `is_beyond` is true only
// where it is above t. It tries harder if it is told to be `thorough`. If it `rejects_quickly`,
// then between small diagrams `is_beyond` decides in about the time that a test of two sketches
// takes. Only a metric `uses_landmarks`, and only where its distances are slow.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "../threshold/two_sided_problem.hpp"
#include "../wasserstein/exact_distance.hpp"
#include "rejection.hpp"
#include "sketches.hpp"

namespace prokhorov::detail {

struct ProkhorovPolicy {
  using Item = Diagram;

  // The diagram's own tree is all that it needs.
  struct Summary {
    Summary(const Diagram& its_diagram, Interrupt& /*interrupt*/) : diagram(&its_diagram) {}

    const Diagram* diagram;
  };

  [[nodiscard]] double distance(const Diagram& x, const Diagram& y, double limit, Levels& levels,
                                Interrupt& interrupt) const {
    return distance_between(x, y, levels, rounding, interrupt, 0, limit);
  }

  static bool is_beyond(const Summary& x, const Summary& y, double t, bool thorough, Levels& levels,
                        Interrupt& interrupt) {
    if (t < levels(0)) return true;
    return thorough && detail::is_beyond(*x.diagram, *y.diagram, t, levels, interrupt);
  }

  static CostBudget budget(double t, Levels& levels) {
    if (t < levels(0)) return {};
    return {t, levels.allowed(std::min(t, largest), SketchLayout::most_ranks), 0};
  }

  static constexpr bool rejects_quickly = true;
  static constexpr bool uses_landmarks = false;
  Rounding rounding;
};

struct WassersteinPolicy {
  using Item = WassersteinDiagram;
  using Summary = SortedWeights;

  [[nodiscard]] double distance(const WassersteinDiagram& x, const WassersteinDiagram& y,
                                double limit, Levels& /*levels*/, Interrupt& interrupt) const {
    return wasserstein_between(x, y, order, limit, nullptr, interrupt);
  }

  [[nodiscard]] bool is_beyond(const Summary& x, const Summary& y, double t, bool thorough,
                               Levels& /*levels*/, Interrupt& interrupt) const {
    interrupt.tick(x.size() + y.size());
    return t < 0 ||
           ((thorough || x.size() + y.size() > 32) && x.is_beyond(y, order, std::max(t, smallest)));
  }

  // No norm is below one of a higher order.
  [[nodiscard]] CostBudget budget(double t, Levels& /*levels*/) const {
    if (t < 0) return {};
    return {(t * (1 + 1e-9)) + 1e-300, 0, order <= 2 ? static_cast<int>(std::ceil(order)) : 0};
  }

  static constexpr bool rejects_quickly = false;
  static constexpr bool uses_landmarks = true;
  double order;
};

}  // namespace prokhorov::detail
