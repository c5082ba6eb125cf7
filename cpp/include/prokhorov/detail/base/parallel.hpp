// Shares numbered tasks among threads as they become free.
#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstddef>
#include <exception>
#include <future>
#include <vector>

#include "../../poll.hpp"
#include "interrupt.hpp"

namespace prokhorov::detail {

// Each thread calls make_worker(its interrupt) once, and the result on one range
// [begin, end) of tasks after another. Only the
// calling thread runs `poll`. The first exception, from a task or from `poll`, stops all threads
// and reaches the caller.
template <class MakeWorker>
void for_each_chunk(std::size_t count, std::size_t threads, const Poll& poll,
                    MakeWorker make_worker) {
  threads = std::min(threads, count);
  // Small enough that uneven tasks even out, large enough that threads seldom meet at the counter.
  const std::size_t chunk = std::clamp<std::size_t>(count / 1024 / (threads + 1), 1, 256);
  std::atomic<std::size_t> next{0};
  const auto work = [&](const Poll& own_poll) {
    Interrupt interrupt(own_poll);
    auto worker = make_worker(interrupt);
    for (std::size_t begin = 0; (begin = next.fetch_add(chunk)) < count;) {
      worker(begin, std::min(begin + chunk, count));
      interrupt.tick(16 * chunk);
    }
  };
  if (threads <= 1) {
    work(poll);
    return;
  }

  struct Cancelled : std::exception {};
  std::atomic<bool> stop{false};
  const Poll obey_stop = [&stop] {
    if (stop) throw Cancelled();
  };
  const auto run = [&] {
    try {
      work(obey_stop);
    } catch (const Cancelled&) {
      return;
    } catch (...) {
      stop = true;
      throw;
    }
  };
  // Destroying a future waits for its thread, so none outlives this frame.
  std::vector<std::future<void>> results;
  results.reserve(threads);
  try {
    while (results.size() < threads) results.push_back(std::async(std::launch::async, run));
    for (auto& result : results) {
      while (result.wait_for(Interrupt::period) != std::future_status::ready) {
        if (poll) poll();
      }
      result.get();
    }
  } catch (...) {
    stop = true;
    throw;
  }
}

}  // namespace prokhorov::detail
