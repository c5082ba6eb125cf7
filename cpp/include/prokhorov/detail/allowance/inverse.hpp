// Inverts an arbitrary non-decreasing function f, of which nothing else is known.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <stdexcept>

#include "../base/numbers.hpp"

namespace prokhorov::detail {

struct Sample {
  double t;
  double value;
  // f could not be evaluated this far out, which for a growing f means "above every level".
  bool overflow;
};

// Overflow is excused only at large t: beyond every t at which f is known to have a value.
inline Sample sample(const std::function<double(double)>& f, double t, bool may_overflow) {
  double value = 0;
  try {
    value = f(t);
  } catch (const std::overflow_error&) {
    if (!may_overflow) throw;
    return {t, infinity, true};
  }
  if (value >= 0) return {t, value, false};
  // This far out, a NaN is inf / inf or the like.
  if (std::isnan(value) && may_overflow && t > 1e30) return {t, infinity, true};
  throw std::invalid_argument("f(" + to_text(t) + ") is " + to_text(value) +
                              ": f must return a non-negative number for every t > 0");
}

// Formulas such as t^3 * 20^t may fall by a rounding error between neighbouring doubles.
inline void check_rise(const Sample& first, const Sample& second) {
  if (first.value * (1 - 1e-9) <= second.value + 1e-12) return;
  throw std::invalid_argument("f decreases from f(" + to_text(first.t) +
                              ") = " + to_text(first.value) + " to f(" + to_text(second.t) +
                              ") = " + to_text(second.value) + ": f must be non-decreasing");
}

// inf { t > 0 : f(t) > k }, in at most 75 calls of f. The probes depend on f and k alone, so every
// caller gets the same bits. They move outwards from t = 1, and visit extreme t only if they must.
inline double function_level(const std::function<double(double)>& f, double k) {
  Sample low = sample(f, 1, true);
  Sample high = low;
  while (high.value <= k) {
    if (high.t == largest) return infinity;
    low = high;
    high = sample(f, std::clamp(low.t * low.t, 2.0, largest), true);
    check_rise(low, high);
  }
  while (low.value > k) {
    if (low.t == smallest) return 0;
    high = low;
    const double t = std::clamp(high.t * high.t, smallest, 0.5);
    low = sample(f, t, high.overflow && t > smallest);
    check_rise(low, high);
  }
  while (low.t < just_below(high.t)) {
    const Sample middle = sample(f, halfway(low.t, high.t), high.overflow);
    check_rise(low, middle);
    check_rise(middle, high);
    (middle.value > k ? high : low) = middle;
  }
  // Straight from below the level to overflow: f is bounded, and only its formula overflowed.
  if (high.overflow) return infinity;
  // A power of a tiny t is positive although it underflows to 0.
  if (high.value < 1e-200 && high.t < 1e-6) return 0;
  const bool continuous = low.value == k && high.value - k < 1e-9 * std::max(k, 1.0);
  return continuous ? low.t : high.t;
}

}  // namespace prokhorov::detail
