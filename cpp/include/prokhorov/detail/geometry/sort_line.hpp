// Sorts positions on a line, which is most of the work for equal births and essential points.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "../base/interrupt.hpp"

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

inline void sort_line(std::vector<double>& positions, Interrupt& interrupt) {
  if (std::is_sorted(positions.begin(), positions.end())) return;
  sort_run(positions.data(), positions.size(), interrupt);
}

}  // namespace prokhorov::detail
