// The two kinds of distance behind one interface, for matrices and for nearest neighbours.
//
// A ruler's `distance` may be infinity where it is above the limit, and `is_beyond` is true only
// where it is above t. It tries harder if it is told to be `thorough`. No distance is off by more
// than the share error() of itself. If it `rejects_quickly`, then between small diagrams
// `is_beyond` decides in about the time that a test of two sketches takes.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "../threshold/comparison.hpp"
#include "../wasserstein/exact_distance.hpp"
#include "../wasserstein/lower_bound.hpp"
#include "collections.hpp"
#include "rejection.hpp"
#include "sketches.hpp"
#include "top_weights.hpp"

namespace prokhorov::detail {

struct ProkhorovRuler {
  struct Summary {
    Summary(const Diagram& its_diagram, Interrupt& interrupt)
        : diagram(&its_diagram), weights(its_diagram.finite()) {
      interrupt.tick(diagram->size());
    }

    const Diagram* diagram;
    TopWeights weights;
  };

  [[nodiscard]] double distance(const Diagram& x, const Diagram& y, double limit, Levels& levels,
                                Interrupt& interrupt) const {
    return distance_between(x, y, levels, rounding, interrupt, 0, limit);
  }

  static bool is_beyond(const Summary& x, const Summary& y, double t, bool thorough, Levels& levels,
                        Interrupt& interrupt) {
    if (t < levels(0)) return true;
    const std::size_t allowed = levels.allowed(t, x.diagram->size() + y.diagram->size());
    return x.weights.outweighs(y.weights, t, allowed) ||
           y.weights.outweighs(x.weights, t, allowed) ||
           (thorough && detail::is_beyond(*x.diagram, *y.diagram, t, allowed, levels, interrupt));
  }

  // Bad pairs are counted up to `most`.
  static Slack slack(double t, std::size_t most, Levels& levels) {
    return t < levels(0) ? Slack() : Slack{t, levels.allowed(std::min(t, largest), most), 0};
  }

  [[nodiscard]] double error() const { return 1e-9 + rounding.share(); }

  static constexpr bool rejects_quickly = true;
  Rounding rounding;
  bool is_metric = false;
};

struct WassersteinRuler {
  using Summary = SortedWeights;

  [[nodiscard]] double distance(const Measure& x, const Measure& y, double limit,
                                Levels& /*levels*/, Interrupt& interrupt) const {
    return wasserstein_between(x, y, order, limit, nullptr, interrupt);
  }

  [[nodiscard]] bool is_beyond(const Summary& x, const Summary& y, double t, bool /*thorough*/,
                               Levels& /*levels*/, Interrupt& interrupt) const {
    interrupt.tick(x.size() + y.size());
    return t < 0 || x.is_beyond(y, order, std::max(t, smallest));
  }

  // No norm is below one of a higher order.
  [[nodiscard]] Slack slack(double t, std::size_t /*most*/, Levels& /*levels*/) const {
    if (t < 0) return {};
    return {(t * (1 + error())) + 1e-300, 0, order <= 2 ? static_cast<int>(std::ceil(order)) : 0};
  }

  static double error() { return 1e-9; }

  static constexpr bool rejects_quickly = false;
  static constexpr bool is_metric = true;
  double order;
};

template <class Item, class Ruler>
Matrix<double> matrix_of(const Collections<Item>& in, const Ruler& ruler) {
  auto matrix = make_matrix<double>(in.rows(), in.columns(), in.options().poll);
  in.for_each_pair([&](std::size_t i, std::size_t j, Levels& levels, Interrupt& interrupt) {
    matrix(i, j) = ruler.distance(in.x(i), in.y(j), infinity, levels, interrupt);
    if (in.symmetric()) matrix(j, i) = matrix(i, j);
  });
  return matrix;
}

// Returns work(collections, ruler) for the distance that the options ask for. If y is null, x is
// compared with itself.
template <class Range1, class Range2, class Work>
auto with_ruler(const Range1& x, const Range2* y, CollectionOptions options, Work work) {
  Rounding rounding(options.e);
  if (const auto order = options.wasserstein_order) {
    check_order(*order);
    if (!is_bottleneck_order(*order))
      return work(Collections<Measure>(x, y, options), WassersteinRuler{*order});
    options.f = {1.0};
    rounding = Rounding(0);
  }
  return work(Collections<Diagram>(x, y, options),
              ProkhorovRuler{rounding, Levels(options.f).gives_a_metric()});
}

}  // namespace prokhorov::detail
