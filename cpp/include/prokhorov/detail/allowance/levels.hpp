// All that the algorithms know of f: the levels g(k) = inf { t > 0 : f(t) > k }.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <memory>
#include <unordered_map>
#include <vector>

#include "../../allowance.hpp"
#include "inverse.hpp"
#include "polynomial.hpp"

namespace prokhorov::detail {

// It remembers levels, so each thread needs its own copy. Copies share the values of a callable f.
class Levels {
 public:
  // With a pool, only its calling thread calls f.
  explicit Levels(const Allowance& f, ThreadPool* pool = nullptr) : f_(&f) {
    low_levels_.fill(-1);
    if (f.function_) cache_ = std::make_shared<FunctionCache>(f.function_, pool);
  }
  explicit Levels(Allowance&&, ThreadPool* = nullptr) = delete;

  // The least t at which k bad pairs are allowed.
  double operator()(std::size_t k) {
    if (k >= low_levels_.size()) return compute(k);
    if (low_levels_[k] < 0) low_levels_[k] = compute(k);
    return low_levels_[k];
  }

  // Whether g(k) <= t. A callable f has to tell far less for this than for g(k).
  bool allows(std::size_t k, double t) {
    if (!cache_ || k == 0 || (k < low_levels_.size() && low_levels_[k] >= 0))
      return (*this)(k) <= t;
    return inversion(k).is_at_most(t, *cache_);
  }

  // The nearest to g(k) in [low, high].
  double clamped(std::size_t k, double low, double high) {
    if (allows(k, low)) return low;
    return allows(k, high) ? (*this)(k) : high;
  }

  // The number of bad pairs allowed at t >= g(0), or `most` if that is less.
  std::size_t allowed(double t, std::size_t most) {
    return first_failure(most + 1, [&](std::size_t k) { return k == 0 || allows(k, t); }) - 1;
  }

  // min over k of max(b[k], g(k)), for descending bottlenecks b that go on as zeros.
  double crossing(const std::vector<double>& bottlenecks) {
    const std::size_t k = first_failure(
        bottlenecks.size(), [&](std::size_t i) { return allows(i, just_below(bottlenecks[i])); });
    return k == 0 ? (*this)(0) : clamped(k, 0, bottlenecks[k - 1]);
  }

 private:
  double compute(std::size_t k) {
    if (cache_) return inversion(k).level(*cache_);
    const auto height = static_cast<double>(k);
    if (f_->coef_.size() <= 2) return polynomial_level(f_->coef_, height);
    const auto [place, is_new] = known_.try_emplace(k);
    if (is_new) place->second = polynomial_level(f_->coef_, height);
    return place->second;
  }

  Inversion& inversion(std::size_t k) {
    return inversions_.try_emplace(k, *cache_, static_cast<double>(k)).first->second;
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
  // For a callable f.
  std::shared_ptr<FunctionCache> cache_;
  std::unordered_map<std::size_t, Inversion> inversions_;
};

}  // namespace prokhorov::detail
