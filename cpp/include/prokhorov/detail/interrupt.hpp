// Turns the progress of inner loops into occasional calls of a Poll.
#pragma once

#include <chrono>
#include <cstddef>

#include "../poll.hpp"

namespace prokhorov::detail {

class Interrupt {
 public:
  static constexpr std::chrono::milliseconds period{40};

  explicit Interrupt(const Poll& poll) : poll_(&poll) {}
  explicit Interrupt(Poll&&) = delete;

  // One unit of work is about one point visited.
  void tick(std::size_t work = 1) {
    work_ += work;
    if (work_ >= work_between_clock_reads) check();
  }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr std::size_t work_between_clock_reads = 1U << 14U;

  void check() {
    work_ = 0;
    if (!*poll_) return;
    const auto now = Clock::now();
    if (now < next_poll_) return;
    const bool just_started = next_poll_ == Clock::time_point();
    next_poll_ = now + period;
    if (!just_started) (*poll_)();
  }

  const Poll* poll_;
  std::size_t work_ = 0;
  Clock::time_point next_poll_;
};

}  // namespace prokhorov::detail
