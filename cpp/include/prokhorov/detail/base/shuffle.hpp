// Orders that look random, and are the same on every run and platform.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "numbers.hpp"

namespace prokhorov::detail {

// A linear congruential generator with Knuth's constants. Its low bits are poor.
class Random {
 public:
  std::uint64_t next() { return state_ = (state_ * 6364136223846793005U) + 1442695040888963407U; }

 private:
  std::uint64_t state_ = 1;
};

// The numbers below `count`.
inline std::vector<std::size_t> shuffled(std::size_t count) {
  std::vector<std::size_t> order(count);
  Random random;
  for (std::size_t i = 0; i < count; ++i) {
    const auto place = static_cast<std::size_t>((random.next() >> 16U) % (i + 1));
    order[i] = order[place];
    order[place] = i;
  }
  return order;
}

// The same, but each so many numbers stay together.
inline std::vector<std::size_t> shuffled_in_runs(std::size_t count, std::size_t run) {
  std::vector<std::size_t> order;
  order.reserve(count);
  for (const std::size_t r : shuffled((count + run - 1) / run)) {
    for (std::size_t i = r * run; i < std::min(count, (r + 1) * run); ++i) order.push_back(i);
  }
  return order;
}

// Sweeps through the numbers again and again, and each time takes a random quarter of what is left.
inline std::vector<Index> scattered(std::vector<Index> left) {
  std::vector<Index> order(left.size());
  Random random;
  for (std::size_t taken = 0; !left.empty();) {
    std::size_t kept = 0;
    for (const Index number : left) {
      const auto takes = static_cast<std::size_t>(random.next() >> 62U == 0);
      order[taken] = left[kept] = number;
      taken += takes;
      kept += 1 - takes;
    }
    left.resize(kept);
  }
  return order;
}

}  // namespace prokhorov::detail
