// What weights alone prove, because those of a pair differ by at most its cost.
#pragma once

#include "../base/numbers.hpp"

namespace prokhorov::detail {

// At most the cost of a pair whose points weigh at least a finite `heavy`, and at most `light`.
// Rounding takes a share of the weights, but among subnormal numbers errors are not shares.
inline double least_cost(double heavy, double light) {
  return rounded_product(heavy, 1 - 1e-12) - light - 1e-300;
}

}  // namespace prokhorov::detail
