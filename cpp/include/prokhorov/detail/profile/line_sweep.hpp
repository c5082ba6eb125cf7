// One side's whole deficiency function on a line, where no matching need be kept.
//
// Sources i..j are too many for their neighbours by one for each shift h such that target i - h - 1
// is too far below source i (a floor) and target j - h is too far above source j (a ceiling). So
// the deficiency is the sum, over all shifts, of how often a ceiling follows a floor. Each floor
// and ceiling lasts until t reaches its gap, and so one pass per shift gives the steps for all t.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "../base/interrupt.hpp"
#include "../threshold/line_cover.hpp"

namespace prokhorov::detail {

// Reads the floors and ceilings of one shift, left to right. Neighbours of one kind act as the
// longest lasting of them. When one between two of the other kind ends, the count drops by one.
class Alternation {
 public:
  explicit Alternation(std::vector<double>& steps) : steps_(&steps) {}

  void add(bool is_floor, double until) {
    if (is_floor != run_is_floor_) {
      close_run();
      run_is_floor_ = is_floor;
      run_ = until;
    }
    run_ = std::max(run_, until);
  }

  // An endless ceiling before all others and an endless floor after them change no count.
  void finish() {
    add(true, infinity);
    close_run();
    stack_.clear();
    run_is_floor_ = false;
    run_ = infinity;
  }

 private:
  void close_run() {
    while (stack_.size() >= 2 && stack_.back() <= run_) {
      steps_->push_back(stack_.back());
      stack_.pop_back();
      run_ = std::max(run_, stack_.back());
      stack_.pop_back();
    }
    stack_.push_back(run_);
  }

  std::vector<double>* steps_;
  // Alternating kinds, each lasting no longer than the one before.
  std::vector<double> stack_;
  bool run_is_floor_ = false;
  double run_ = infinity;
};

// Appends the steps above t, in no order. weight(i) does not decrease along the line.
template <class Weight>
void sweep_line(Line sources, Line targets, double t, Weight weight, std::vector<double>& steps,
                Interrupt& interrupt) {
  using Signed = std::ptrdiff_t;
  const auto n = static_cast<Signed>(sources.size);
  const auto m = static_cast<Signed>(targets.size);
  const auto target = [&](Signed j) {
    if (j < 0) return -infinity;
    return j < m ? targets.at[j] : infinity;
  };
  Signed first = 0;
  while (first < n && weight(first) <= t) ++first;

  // Only the shifts that have both a floor and a ceiling at t can count.
  Signed lowest = n;
  Signed highest = -m - 1;
  for (Signed i = first, below = 0, through = 0; i < n; ++i) {
    while (sources.at[i] - target(below) > t) ++below;
    while (target(through) - sources.at[i] <= t) ++through;
    lowest = std::min(lowest, i - below);
    highest = std::max(highest, i - through);
  }

  Alternation alternation(steps);
  for (Signed h = lowest; h <= highest; ++h) {
    const Signed begin = std::max(first, h);
    const Signed end = std::min(n, m + h + 1);
    for (Signed i = begin; i < end; ++i) {
      const double floor = sources.at[i] - target(i - h - 1);
      const double ceiling = target(i - h) - sources.at[i];
      if (floor > t) alternation.add(true, std::min(floor, weight(i)));
      if (ceiling > t) alternation.add(false, ceiling);
    }
    alternation.finish();
    interrupt.tick(static_cast<std::size_t>(end - begin));
  }
}

}  // namespace prokhorov::detail
