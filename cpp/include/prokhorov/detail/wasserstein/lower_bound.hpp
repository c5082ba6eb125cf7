// A summary of a diagram from which a distant one is recognised without a matching.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "../geometry/weight_bounds.hpp"
#include "measure.hpp"

namespace prokhorov::detail {

// The weights of a pair differ by at most its cost, and the diagonal weighs 0. So the distance is
// at least that of the weights on a line, where they are paired in order.
class SortedWeights {
 public:
  SortedWeights(const Measure& diagram, Interrupt& interrupt) {
    weights_.reserve(diagram.size());
    for (const Point x : diagram.finite())
      weights_.push_back(std::min(diagram.metric().weight(x), largest));
    sort_line(weights_, interrupt);
    std::reverse(weights_.begin(), weights_.end());
  }

  [[nodiscard]] std::size_t size() const { return weights_.size(); }

  // True only if the distance is above a positive, finite t.
  [[nodiscard]] bool is_beyond(const SortedWeights& other, double order, double t) const {
    const Cost in_units_of_t(Metric(infinity), order, t * (1 + 1e-9));
    double sum = 0;
    for (std::size_t i = 0; i < std::max(weights_.size(), other.weights_.size()) && sum <= 1; ++i) {
      const auto [low, high] = std::minmax({at(i), other.at(i)});
      sum += in_units_of_t.power(std::max(0.0, least_cost(high, low)));
    }
    return sum > 1;
  }

 private:
  [[nodiscard]] double at(std::size_t i) const { return i < weights_.size() ? weights_[i] : 0; }

  // Descending.
  std::vector<double> weights_;
};

}  // namespace prokhorov::detail
