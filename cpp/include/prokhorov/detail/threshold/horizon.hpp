// How far ahead the sweep lists its events. The choice affects only the time taken.
//
// Events that are listed early are often outdated before they are due, and each new horizon costs
// a look at the whole cut. The width keeps those two costs alike.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "../base/numbers.hpp"

namespace prokhorov::detail {

class Horizon {
 public:
  Horizon(double t, double end) : start_(t), end_(end) {}

  // Above every t that the sweep has reached.
  [[nodiscard]] double end() const { return end_; }

  void set_budget(std::size_t work) { budget_ = std::max<std::size_t>(work, 32); }
  void note_event() { empty_windows_ = -1; }

  void note_waste(std::size_t work, double t) {
    waste_ += work;
    if (waste_ <= budget_) return;
    const double before = end_;
    open(t, (t - start_) / 2);
    end_ = std::min(end_, before);
  }

  // There is no event before end().
  void widen() {
    const double width = (end_ - start_) * (++empty_windows_ > 0 ? 4 : 1.5);
    open(end_, empty_windows_ > 3 ? infinity : width);
  }

 private:
  void open(double start, double width) {
    start_ = start;
    end_ = std::max(start + width, std::nextafter(start, infinity));
    waste_ = 0;
  }

  double start_;
  double end_;
  std::size_t budget_ = 0;
  std::size_t waste_ = 0;
  int empty_windows_ = 0;
};

}  // namespace prokhorov::detail
