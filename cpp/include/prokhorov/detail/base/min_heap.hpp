// A binary heap of numbered keys. Unlike the standard library's, its order among equal keys is the
// same on every platform, and it takes no branch on the way down.
#pragma once

#include <cstddef>
#include <vector>

#include "numbers.hpp"

namespace prokhorov::detail {

class MinHeap {
 public:
  [[nodiscard]] bool empty() const { return entries_.empty(); }
  [[nodiscard]] double least() const { return empty() ? infinity : entries_[0].key; }
  [[nodiscard]] Index first() const { return entries_[0].id; }
  [[nodiscard]] std::size_t size() const { return entries_.size(); }
  void clear() { entries_.clear(); }

  void push(double key, Index id) {
    entries_.emplace_back();
    rise(entries_.size() - 1, {key, id});
  }

  Index pop() {
    const Index id = entries_[0].id;
    const std::size_t last = entries_.size() - 1;
    std::size_t hole = 0;
    for (std::size_t child = 1; child < last; child = (2 * hole) + 1) {
      child += static_cast<std::size_t>(entries_[child + 1].key < entries_[child].key);
      entries_[hole] = entries_[child];
      hole = child;
    }
    rise(hole, entries_[last]);
    entries_.pop_back();
    return id;
  }

  // Drops the entries for which keep(key, id) is false.
  template <class Keep>
  void filter(Keep keep) {
    std::size_t kept = 0;
    for (const Entry entry : entries_) {
      if (keep(entry.key, entry.id)) rise(kept++, entry);
    }
    entries_.resize(kept);
  }

 private:
  struct Entry {
    double key;
    Index id;
  };

  void rise(std::size_t hole, Entry entry) {
    for (; hole > 0 && entry.key < entries_[(hole - 1) / 2].key; hole = (hole - 1) / 2) {
      entries_[hole] = entries_[(hole - 1) / 2];
    }
    entries_[hole] = entry;
  }

  std::vector<Entry> entries_;
};

}  // namespace prokhorov::detail
