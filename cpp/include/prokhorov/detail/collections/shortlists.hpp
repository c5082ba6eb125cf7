// The nearest candidates so far for each diagram, shared by all threads.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <limits>
#include <mutex>
#include <utility>
#include <vector>

#include "../../collection_options.hpp"
#include "../base/interrupt.hpp"
#include "../base/numbers.hpp"

namespace prokhorov::detail {

// The lists are the rows of two matrices. Once a row is full it is a heap, with the worst first.
class Shortlists {
 public:
  // A distance and an index.
  using Entry = std::pair<double, std::size_t>;

  Shortlists(Matrix<double>& distances, Matrix<std::size_t>& indices)
      : distances_(&distances), indices_(&indices), rows_(distances.rows) {}

  [[nodiscard]] std::size_t length() const { return distances_->columns; }

  // Candidate j cannot enter row i if it is further away than this.
  [[nodiscard]] double cutoff(std::size_t i, std::size_t j) const {
    const double distance = rows_[i].worst_distance;
    return j < rows_[i].worst_index ? distance : just_below(distance);
  }

  // With `may_repeat`, j may have been offered to row i before.
  void offer(std::size_t i, std::size_t j, double distance, bool may_repeat) {
    if (distance > cutoff(i, j)) return;
    const std::scoped_lock lock(mutex_);
    Row& row = rows_[i];
    const std::size_t* indices = &(*indices_)(i, 0);
    if (may_repeat && std::count(indices, indices + row.size, j) > 0) return;
    if (row.size < length()) {
      set(i, row.size++, {distance, j});
      if (row.size < length()) return;
      for (std::size_t slot = length() / 2; slot-- > 0;) sink(i, slot, get(i, slot));
    } else if (Entry(distance, j) < get(i, 0)) {
      sink(i, 0, {distance, j});
    }
    // Written in this order and read in the other, a half-seen update never makes a cutoff too low.
    row.worst_index = indices[0];
    row.worst_distance = (*distances_)(i, 0);
  }

  // After the last offer: ascending by (distance, index).
  void sort(std::size_t i, Interrupt& interrupt) {
    std::vector<Entry> entries(length());
    for (std::size_t slot = 0; slot < length(); ++slot) entries[slot] = get(i, slot);
    take_best(i, std::move(entries), interrupt);
  }

  // Instead of any offers.
  void take_best(std::size_t i, std::vector<Entry> entries, Interrupt& interrupt) {
    const auto end = entries.begin() + static_cast<std::ptrdiff_t>(length());
    std::nth_element(entries.begin(), end, entries.end());
    std::sort(entries.begin(), end);
    for (std::size_t slot = 0; slot < length(); ++slot) set(i, slot, entries[slot]);
    interrupt.tick(8 * entries.size());
  }

 private:
  struct Row {
    std::atomic<double> worst_distance{infinity};
    std::atomic<std::size_t> worst_index{std::numeric_limits<std::size_t>::max()};
    std::size_t size = 0;
  };

  [[nodiscard]] Entry get(std::size_t i, std::size_t slot) const {
    return {(*distances_)(i, slot), (*indices_)(i, slot)};
  }

  void set(std::size_t i, std::size_t slot, Entry entry) {
    (*distances_)(i, slot) = entry.first;
    (*indices_)(i, slot) = entry.second;
  }

  void sink(std::size_t i, std::size_t hole, Entry entry) {
    for (std::size_t child = (2 * hole) + 1; child < length(); child = (2 * hole) + 1) {
      if (child + 1 < length() && get(i, child) < get(i, child + 1)) ++child;
      if (get(i, child) < entry) break;
      set(i, std::exchange(hole, child), get(i, child));
    }
    set(i, hole, entry);
  }

  Matrix<double>* distances_;
  Matrix<std::size_t>* indices_;
  std::vector<Row> rows_;
  std::mutex mutex_;
};

}  // namespace prokhorov::detail
