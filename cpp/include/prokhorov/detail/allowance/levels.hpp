// All that the algorithms know of f: the levels g(k) = inf { t > 0 : f(t) > k }.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <unordered_map>
#include <vector>

#include "../../allowance.hpp"
#include "inverse.hpp"
#include "polynomial.hpp"

namespace prokhorov::detail {

// It remembers levels, so each thread needs its own.
class Levels {
 public:
  explicit Levels(const Allowance& f) : f_(&f) { low_levels_.fill(-1); }
  explicit Levels(Allowance&&) = delete;

  // The least t at which k bad pairs are allowed.
  double operator()(std::size_t k) {
    if (k >= low_levels_.size()) return compute(k);
    if (low_levels_[k] < 0) low_levels_[k] = compute(k);
    return low_levels_[k];
  }

  // The number of bad pairs allowed at t >= g(0), or `most` if that is less.
  std::size_t allowed(double t, std::size_t most) {
    return first_failure(most + 1, [&](std::size_t k) { return k == 0 || (*this)(k) <= t; }) - 1;
  }

  // min over k of max(b[k], g(k)), for descending bottlenecks b that go on as zeros.
  double crossing(const std::vector<double>& bottlenecks) {
    return crossing(bottlenecks.data(), bottlenecks.size());
  }

  double crossing(const double* bottlenecks, std::size_t count) {
    const std::size_t k =
        first_failure(count, [&](std::size_t i) { return (*this)(i) < bottlenecks[i]; });
    return k == 0 ? (*this)(0) : std::min((*this)(k), bottlenecks[k - 1]);
  }

 private:
  double compute(std::size_t k) {
    const auto height = static_cast<double>(k);
    if (!f_->function_ && f_->coef_.size() <= 2) return polynomial_level(f_->coef_, height);
    if (const auto found = known_.find(k); found != known_.end()) return found->second;
    const double level =
        f_->function_ ? function_level(f_->function_, height) : polynomial_level(f_->coef_, height);
    known_.emplace(k, level);
    return level;
  }

  // The first k < end at which a monotone test fails, else end. Small k are asked about first.
  template <class Test>
  static std::size_t first_failure(std::size_t end, Test holds) {
    std::size_t begin = 0;
    while (begin < end) {
      const std::size_t k = std::min(2 * begin, begin + ((end - begin) / 2));
      if (holds(k)) {
        begin = k + 1;
      } else {
        end = k;
      }
    }
    return begin;
  }

  const Allowance* f_;
  // The levels asked for most, or -1 if not yet known.
  std::array<double, 32> low_levels_{};
  std::unordered_map<std::size_t, double> known_;
};

}  // namespace prokhorov::detail
