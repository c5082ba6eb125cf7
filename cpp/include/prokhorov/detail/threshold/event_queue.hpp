// The sweep's agenda: at most one event for each point, cheapest first.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include "../base/min_heap.hpp"
#include "../geometry/kd_tree.hpp"

namespace prokhorov::detail {

class EventQueue {
 public:
  explicit EventQueue(std::size_t owners) : pages_(1 + (owners / page_size)) {}

  // An owner keeps the cheapest that it is offered. True if that is this one.
  bool offer(Index owner, Neighbour event) {
    if (event.point == none || event.cost >= of(owner).cost) return false;
    of(owner) = event;
    heap_.push(event.cost, owner);
    if (heap_.size() > room_) {
      heap_.filter([&](double cost, Index id) { return cost == of(id).cost; });
      room_ = std::max(room_, 4 * heap_.size());
    }
    return true;
  }

  // Infinity if there is no event.
  double next_time() {
    while (!heap_.empty() && heap_.least() != of(heap_.first()).cost) heap_.pop();
    return heap_.least();
  }

  // The event at next_time(): its owner, and the other point.
  std::pair<Index, Index> pop() {
    const Index owner = heap_.pop();
    return {owner, std::exchange(of(owner), Neighbour()).point};
  }

 private:
  static constexpr Index page_size = 64;
  using Page = std::array<Neighbour, page_size>;

  Neighbour& of(Index owner) {
    std::unique_ptr<Page>& page = pages_[owner / page_size];
    if (!page) page = std::make_unique<Page>();
    return (*page)[owner % page_size];
  }

  // Made on demand, as a short sweep meets few of the points.
  std::vector<std::unique_ptr<Page>> pages_;
  MinHeap heap_;
  std::size_t room_ = 1024;
};

}  // namespace prokhorov::detail
