// The search over t. Every test moves one end of the interval to a real candidate (a cost, a weight
// or a level), so the ends meet exactly and no list of candidates is ever made.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "../allowance/levels.hpp"
#include "../allowance/rounding.hpp"
#include "side.hpp"

namespace prokhorov::detail {

// Chooses where to test next. The choice affects only the time taken.
class Probes {
 public:
  // After a failure at t by `excess` sources (0 if unknown), which left the interval [low, high).
  double after_failure(double t, std::size_t excess, double low, double high) {
    const double guess = extrapolate(t, excess, low);
    last_t_ = t;
    last_excess_ = excess;
    // Guesses come from below, where the matching is kept whole. Bisection bounds their number.
    if (guess < high && guesses_++ < most_guesses) return guess;
    return bisect(low, high);
  }

  double bisect(double low, double high) {
    guesses_ = 0;
    if (high < infinity) return low > 0 ? halfway(low, high) : high / 2;
    const double t = std::min(low * growth_, largest);
    growth_ *= std::sqrt(growth_);
    return t;
  }

 private:
  static constexpr int most_guesses = 8;
  // The excess is roughly convex in t, so a secant falls short of its zero.
  static constexpr double overshoot = 1.3;

  // Where the excess may reach 0, or infinity if there is no telling.
  [[nodiscard]] double extrapolate(double t, std::size_t excess, double low) const {
    if (excess == 0) return infinity;
    if (excess <= 3) return low;  // with so few to go, the exits' bound is often the answer
    if (excess >= last_excess_) return infinity;
    const double steps = static_cast<double>(excess) / static_cast<double>(last_excess_ - excess);
    return std::max(low, std::min(t + ((t - last_t_) * steps * overshoot), t * growth_));
  }

  double growth_ = 1.25;
  int guesses_ = 0;
  double last_t_ = 0;
  std::size_t last_excess_ = 0;
};

// The least t >= low that passes the side's test.
inline double search_side(Side& side, Levels& levels, const Rounding& rounding, double low) {
  Probes probes;
  double high = infinity;
  low = rounding.up(low);
  for (double t = low; low < high;) {
    if (side.test(t, levels)) {
      if (t == low) break;
      high = rounding.up(side.upper_bound(levels));
      if (high <= low) break;
      t = probes.bisect(low, high);
    } else {
      low = rounding.up(side.lower_bound(levels, high));
      t = probes.after_failure(t, side.excess(), low, high);
    }
    t = rounding.up(t);
    if (t >= high) t = low;
  }
  return low;
}

}  // namespace prokhorov::detail
