// The sweep's agenda: at most one event for each point, cheapest first.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <vector>

#include "../base/interrupt.hpp"
#include "../base/numbers.hpp"

namespace prokhorov::detail {

struct Event {
  double cost = 0;
  Index owner = none;
  Index source = none;
  Index target = none;
  std::uint32_t version = 0;
};

class EventQueue {
 public:
  EventQueue(std::size_t owners, Interrupt& interrupt)
      : versions_(filled(owners, std::uint32_t{0}, interrupt)) {}

  // Replaces the owner's event. Those already due at t are served first come, first served, which
  // grows trees breadth first and so keeps them small.
  void file(Event event, double t) {
    event.version = ++versions_[event.owner];
    if (event.cost <= t) {
      due_.push_back(event);
      return;
    }
    if (future_.size() > 2 * versions_.size()) drop_cancelled();
    future_.push_back(event);
    std::push_heap(future_.begin(), future_.end(), Later());
  }

  void cancel(Index owner) { ++versions_[owner]; }

  bool pop(Event& event) {
    do {
      if (!due_.empty()) {
        event = due_.front();
        due_.pop_front();
      } else if (!future_.empty()) {
        std::pop_heap(future_.begin(), future_.end(), Later());
        event = future_.back();
        future_.pop_back();
      } else {
        return false;
      }
    } while (is_cancelled(event));
    return true;
  }

 private:
  struct Later {
    bool operator()(const Event& a, const Event& b) const { return a.cost > b.cost; }
  };

  [[nodiscard]] bool is_cancelled(const Event& event) const {
    return event.version != versions_[event.owner];
  }

  void drop_cancelled() {
    const auto cancelled = [this](const Event& event) { return is_cancelled(event); };
    future_.erase(std::remove_if(future_.begin(), future_.end(), cancelled), future_.end());
    std::make_heap(future_.begin(), future_.end(), Later());
  }

  std::vector<std::uint32_t> versions_;
  std::deque<Event> due_;
  std::vector<Event> future_;
};

}  // namespace prokhorov::detail
