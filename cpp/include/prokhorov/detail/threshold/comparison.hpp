// A pair of diagrams: every answer is the larger of its two sides' answers.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "../allowance/levels.hpp"
#include "../allowance/rounding.hpp"
#include "../geometry/diagram.hpp"
#include "nearest_bound.hpp"
#include "side.hpp"
#include "small_side.hpp"
#include "threshold_search.hpp"

namespace prokhorov::detail {

// It answers one question, and is then used up.
class Comparison {
 public:
  Comparison(const Diagram& x, const Diagram& y, Interrupt& interrupt)
      : x_(&x),
        y_(&y),
        interrupt_(&interrupt),
        forward_(x, y, x_mates_, y_mates_, interrupt),
        backward_(y, x, y_mates_, x_mates_, interrupt) {}
  Comparison(const Comparison&) = delete;
  Comparison& operator=(const Comparison&) = delete;

  std::size_t profile_at(double t) {
    if (t == infinity) return 0;
    const std::size_t forward = forward_.deficiency(t);
    forward_.retire();
    return std::max(forward, backward_.deficiency(t));
  }

  bool passes(double t, Levels& levels) {
    return forward_.test(t, levels) && backward_.test(t, levels);
  }

  double distance(Levels& levels, const Rounding& rounding) {
    double from_x = essential_bound(levels);
    double from_both = from_x;
    if (!x_->shares_line_with(*y_)) {
      from_x = nearest_bound(x_->finite(), y_->finite(), levels, from_x, *interrupt_);
      from_both = nearest_bound(y_->finite(), x_->finite(), levels, from_x, *interrupt_);
    }
    // The side with the higher bound likely decides, and leaves the other a single test.
    Side& first = from_both > from_x ? backward_ : forward_;
    Side& second = from_both > from_x ? forward_ : backward_;
    const double from_first = search_side(first, levels, rounding, from_both);
    first.retire();
    return search_side(second, levels, rounding, from_first);
  }

 private:
  // Until f allows a bad pair, essential classes of equal size must be paired in order.
  [[nodiscard]] double essential_bound(Levels& levels) const {
    double widest = 0;
    for (std::size_t kind = 0; kind < essential_classes; ++kind) {
      const auto& from = x_->essential(kind);
      const auto& to = y_->essential(kind);
      if (from.size() != to.size()) continue;
      for (std::size_t i = 0; i < from.size(); ++i)
        widest = std::max(widest, std::abs(from[i] - to[i]));
    }
    return widest > 0 ? std::max(levels(0), std::min(widest, levels(1))) : levels(0);
  }

  const Diagram* x_;
  const Diagram* y_;
  Interrupt* interrupt_;
  Mates x_mates_;
  Mates y_mates_;
  Side forward_;
  Side backward_;
};

inline double distance_between(const Diagram& x, const Diagram& y, Levels& levels,
                               const Rounding& rounding, Interrupt& interrupt) {
  if (!SmallSide::suits(x, y)) return Comparison(x, y, interrupt).distance(levels, rounding);
  interrupt.tick(x.size() + y.size());
  const double from_x = SmallSide(x, y, levels(0)).distance(levels);
  return rounding.up(SmallSide(y, x, from_x).distance(levels));
}

}  // namespace prokhorov::detail
