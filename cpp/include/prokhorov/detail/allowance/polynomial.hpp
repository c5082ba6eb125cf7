// Checks and inverts a polynomial f with non-negative coefficients, constant term first.
#pragma once

#include <cmath>
#include <cstddef>
#include <stdexcept>
#include <string>
#include <vector>

#include "../base/numbers.hpp"

namespace prokhorov::detail {

inline constexpr std::size_t max_coefficients = 64;

inline void check_coefficient_count(std::size_t count) {
  if (count <= max_coefficients) return;
  throw std::invalid_argument("coef has " + std::to_string(count) +
                              " coefficients, over the limit of 64: pass a polynomial of lower "
                              "degree, or a function f");
}

// Returns the coefficients without trailing zeros.
inline std::vector<double> checked_polynomial(std::vector<double> coef) {
  check_coefficient_count(coef.size());
  for (std::size_t i = 0; i < coef.size(); ++i) {
    if (std::isfinite(coef[i]) && coef[i] >= 0) continue;
    throw std::invalid_argument("coef[" + std::to_string(i) + "] is " + to_text(coef[i]) +
                                ": make every coefficient finite and non-negative");
  }
  while (!coef.empty() && coef.back() == 0) coef.pop_back();
  if (coef.empty()) {
    throw std::invalid_argument(
        "coef has no positive coefficient: use [0, 1] for the Prokhorov distance, or [1] for the "
        "bottleneck distance");
  }
  return coef;
}

// inf { t > 0 : f(t) > k }. Beyond degree 1 it is the least double at which Horner's rule, which is
// monotone for these coefficients even after rounding, reaches k.
inline double polynomial_level(const std::vector<double>& coef, double k) {
  const double rise = k - coef[0];
  if (rise < 0) return 0;
  if (coef.size() == 1) return infinity;
  if (rise == 0) return 0;
  if (coef.size() == 2) return rise / coef[1];
  double low = 0;
  double high = infinity;
  while (low < just_below(high)) {
    const double t = halfway(low, high);
    double value = 0;
    for (std::size_t i = coef.size() - 1; i > 0; --i) value = rounded_product(value + coef[i], t);
    (value >= rise ? high : low) = t;
  }
  return high;
}

}  // namespace prokhorov::detail
