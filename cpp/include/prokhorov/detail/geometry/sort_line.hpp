// Sorts positions on a line, which is most of the work for equal births and essential points.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <vector>

#include "../base/interrupt.hpp"
#include "../base/numbers.hpp"

namespace prokhorov::detail {

// Quicksort with no branch on the keys. Short runs, and those that will not split evenly, are left
// to the standard library.
// NOLINTNEXTLINE(misc-no-recursion): each level keeps at most 31/32 of the keys
inline void sort_run(double* keys, std::size_t count, Interrupt& interrupt) {
  if (count <= 8) {
    std::sort(keys, keys + count);
    return;
  }
  const double first = keys[count / 4];
  const double last = keys[count - (count / 4)];
  const double pivot = std::clamp(keys[count / 2], std::min(first, last), std::max(first, last));
  std::size_t front = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const double key = keys[i];
    keys[i] = keys[front];
    keys[front] = key;
    front += static_cast<std::size_t>(key < pivot);
  }
  interrupt.tick(count);
  if (std::min(front, count - front) > count / 32) {
    sort_run(keys, front, interrupt);
    sort_run(keys + front, count - front, interrupt);
    return;
  }
  std::sort(keys, keys + count, [&](double a, double b) {
    interrupt.tick();
    return a < b;
  });
}

// Deals the keys into as many buckets of equal width. With most distributions, that leaves little
// to sort.
inline void sort_by_buckets(std::vector<double>& keys, Interrupt& interrupt) {
  double low = infinity;
  double high = -infinity;
  for (const double key : keys) {
    low = std::min(low, key);
    high = std::max(high, key);
  }
  const double scale = static_cast<double>(keys.size() - 1) / (high - low);
  if (!std::isfinite(scale) || scale <= 0) {
    sort_run(keys.data(), keys.size(), interrupt);
    return;
  }
  const auto bucket = [&](double key) { return static_cast<Index>((key - low) * scale); };
  std::vector<Index> starts(keys.size() + 1);
  for (const double key : keys) ++starts[bucket(key)];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  const std::vector<double> unsorted = keys;
  for (const double key : unsorted) keys[--starts[bucket(key)]] = key;
  interrupt.tick(keys.size());
  for (std::size_t b = 0; b < keys.size(); ++b) {
    if (starts[b + 1] - starts[b] > 16)
      sort_run(&keys[starts[b]], starts[b + 1] - starts[b], interrupt);
  }
  for (std::size_t i = 1; i < keys.size(); ++i) {
    const double key = keys[i];
    std::size_t place = i;
    for (; place > 0 && keys[place - 1] > key; --place) keys[place] = keys[place - 1];
    keys[place] = key;
  }
}

inline void sort_line(std::vector<double>& positions, Interrupt& interrupt) {
  if (std::is_sorted(positions.begin(), positions.end())) return;
  if (std::is_sorted(positions.rbegin(), positions.rend())) {
    std::reverse(positions.begin(), positions.end());
  } else if (positions.size() > 64 && positions.size() < 500'000) {
    // Longer lines would miss the cache at every key.
    sort_by_buckets(positions, interrupt);
  } else {
    sort_run(positions.data(), positions.size(), interrupt);
  }
}

}  // namespace prokhorov::detail
