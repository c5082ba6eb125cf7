// One or two collections of diagrams, each checked and indexed once, and loops over their pairs.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "../../collection_options.hpp"
#include "../allowance/levels.hpp"
#include "../base/crew.hpp"
#include "../base/processors.hpp"
#include "../geometry/diagram.hpp"

namespace prokhorov::detail {

template <class T>
Matrix<T> make_matrix(std::size_t rows, std::size_t columns, const Poll& poll) {
  Interrupt interrupt(poll);
  return {rows, columns, filled(rows * columns, T{}, interrupt)};
}

// An Item is made of Points, a Metric and an Interrupt.
template <class Item>
class Collections {
 public:
  template <class Range>
  Collections(const Range& x, const CollectionOptions& options)
      : Collections(x, static_cast<const Range*>(nullptr), options) {}

  // If y is null, x is compared with itself.
  template <class Range1, class Range2>
  Collections(const Range1& x, const Range2* y, const CollectionOptions& options)
      : options_(&options),
        threads_(thread_count(options.n_jobs)),
        symmetric_(y == nullptr),
        levels_(options.f, &crew_) {
    const Metric metric(options.internal_p);
    std::vector<Points> checked;
    read_all(x, "X", checked);
    rows_ = checked.size();
    if (y != nullptr) read_all(*y, "Y", checked);
    diagrams_.resize(checked.size());
    crew_.run(checked.size(), threads_for(1), options.poll, [&](Interrupt& interrupt) {
      return [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) {
          diagrams_[i] = std::make_unique<Item>(std::move(checked[i]), metric, interrupt);
        }
      };
    });
  }

  [[nodiscard]] const CollectionOptions& options() const { return *options_; }
  [[nodiscard]] bool symmetric() const { return symmetric_; }
  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::size_t columns() const { return diagrams_.size() - first_column(); }
  [[nodiscard]] const Item& x(std::size_t i) const { return *diagrams_[i]; }
  [[nodiscard]] const Item& y(std::size_t j) const { return *diagrams_[first_column() + j]; }

  // All diagrams: those of x, then those of y.
  [[nodiscard]] std::size_t size() const { return diagrams_.size(); }
  const Item& operator[](std::size_t i) const { return *diagrams_[i]; }
  [[nodiscard]] std::size_t first_column() const { return symmetric_ ? 0 : rows_; }

  // Calls visit(i, j, levels, interrupt) for every pair; with one collection, for i <= j only.
  // Each thread has its own copy of `visit`.
  template <class Visit>
  void for_each_pair(Visit visit) const {
    const std::size_t width = columns();
    run(rows_ * width, [&, visit](std::size_t begin, std::size_t end, Levels& levels,
                                  Interrupt& interrupt) mutable {
      std::size_t finished = 0;
      for (std::size_t i = begin / width; i * width < end; ++i) {
        const std::size_t first = std::max(begin, (i * width) + (symmetric_ ? i : 0));
        for (std::size_t k = first; k < std::min(end, (i + 1) * width); ++k, ++finished) {
          visit(i, k - (i * width), levels, interrupt);
        }
      }
      return finished;
    });
    if (options_->progress) options_->progress(pairs(), pairs());
  }

  // Calls visit(task, levels, interrupt) for each task. If they `settle` all pairs, progress is
  // reported as if each took an equal share.
  template <class Visit>
  void for_each_task(std::size_t count, bool settle, Visit visit) const {
    const std::size_t share = settle ? pairs() / count : 0;
    run(count, [&](std::size_t begin, std::size_t end, Levels& levels, Interrupt& interrupt) {
      for (std::size_t task = begin; task < end; ++task) visit(task, levels, interrupt);
      return share * (end - begin);
    });
    if (settle && options_->progress) options_->progress(pairs(), pairs());
  }

 private:
  [[nodiscard]] std::size_t pairs() const {
    return symmetric_ ? rows_ * (rows_ + 1) / 2 : rows_ * columns();
  }

  // For work that takes up each diagram so many times. To start a thread costs as much as some
  // hundred points do.
  [[nodiscard]] std::size_t threads_for(std::size_t passes) const {
    return std::min(threads_, 1 + (passes * points_ / 512));
  }

  // work(begin, end, levels, interrupt) returns how many pairs it has done.
  template <class Work>
  void run(std::size_t tasks, Work work) const {
    std::atomic<std::size_t> done{0};
    const Poll report = [&] {
      if (options_->poll) options_->poll();
      if (options_->progress) options_->progress(done, pairs());
    };
    crew_.run(tasks, threads_for(std::max<std::size_t>(std::min(rows_, columns()), 1)), report,
              [&](Interrupt& interrupt) {
                return [&, work, levels = levels_](std::size_t begin, std::size_t end) mutable {
                  done += work(begin, end, levels, interrupt);
                };
              });
  }

  template <class Range>
  void read_all(const Range& diagrams, const std::string& name, std::vector<Points>& checked) {
    Interrupt interrupt(options_->poll);
    std::size_t i = 0;
    for (const auto& diagram : diagrams) {
      checked.push_back(read_points(diagram, name + "[" + std::to_string(i++) + "]", interrupt));
      points_ += 4 + checked.back().births.size() + count_of(checked.back().essential);
      interrupt.tick(64);
    }
  }

  const CollectionOptions* options_;
  std::size_t threads_;
  bool symmetric_;
  mutable Crew crew_;
  // Each thread takes a copy.
  Levels levels_;
  std::size_t rows_ = 0;
  // Of all diagrams, and a few more for each.
  std::size_t points_ = 0;
  std::vector<std::unique_ptr<Item>> diagrams_;
};

}  // namespace prokhorov::detail
