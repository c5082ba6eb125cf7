// The door: any range of (birth, death) pairs is checked once, sorted into classes and indexed.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <iterator>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "../base/interrupt.hpp"
#include "essentials.hpp"
#include "kd_tree.hpp"
#include "metric.hpp"
#include "packed_rows.hpp"
#include "sort_line.hpp"

namespace prokhorov::detail {

inline constexpr std::size_t max_points = 50'000'000;

template <class Row>
Point to_point(const Row& row) {
  const auto& [birth, death] = row;
  return {static_cast<double>(birth), static_cast<double>(death)};
}

inline void check_size(std::size_t size, std::string_view name) {
  if (size <= max_points) return;
  throw std::invalid_argument(std::string(name) + " has " + std::to_string(size) +
                              " points, over the limit of 50 million: drop the points nearest "
                              "the diagonal first");
}

// The points of a diagram that count, by class.
struct Points {
  std::vector<double> births;
  std::vector<double> deaths;
  Essentials essential;
};

inline bool has_one_birth(const Points& points) {
  const auto& births = points.births;
  return std::adjacent_find(births.begin(), births.end(), std::not_equal_to<>()) == births.end();
}

template <class Range, class = void>
inline constexpr bool has_size = false;
template <class Range>
inline constexpr bool
    has_size<Range, std::void_t<decltype(std::size(std::declval<const Range&>()))>> = true;

// Or 0, if the range cannot tell.
template <class Range>
std::size_t checked_size(const Range& rows, std::string_view name) {
  std::size_t size = 0;
  if constexpr (has_size<Range>) size = static_cast<std::size_t>(std::size(rows));
  check_size(size, name);
  return size;
}

inline void check_row(Point x, std::size_t number, std::string_view name) {
  if (!std::isunordered(x.birth, x.death)) return;
  throw std::invalid_argument(std::string(name) + " has a NaN in row " + std::to_string(number) +
                              ": remove the row, or use infinity for a class that never dies");
}

template <class Range>
std::vector<Point> copy_rows(const Range& rows, std::string_view name, Interrupt& interrupt) {
  std::vector<Point> copy;
  copy.reserve(checked_size(rows, name));
  for (const auto& row : rows) {
    check_row(to_point(row), copy.size(), name);
    copy.push_back(to_point(row));
    check_size(copy.size(), name);
    interrupt.tick();
  }
  return copy;
}

// For a row that is not both finite and above the diagonal.
inline void add_unusual(Essentials& essential, Point x, std::size_t number, std::string_view name) {
  check_row(x, number, name);
  if (x.death <= x.birth) return;
  const auto [kind, position] = essential_position(x);
  essential[kind].push_back(position);
}

template <class Range>
Points read_points(const Range& rows, std::string_view name, Interrupt& interrupt) {
  Points points;
  points.births.reserve(checked_size(rows, name) + scan_padding);
  points.deaths.reserve(points.births.capacity());
  // Finite points are stored a batch at a time, which spares each the checks of push_back.
  Batch batch;  // NOLINT(*-member-init): written before it is read
  std::size_t count = 0;
  std::size_t number = 0;
  const auto store = [&](std::size_t finite) {
    check_size(number, name);
    points.births.insert(points.births.end(), batch.births.data(), batch.births.data() + finite);
    points.deaths.insert(points.deaths.end(), batch.deaths.data(), batch.deaths.data() + finite);
    interrupt.tick(Batch::size);
  };
  const auto add = [&](Point x) {
    if (x.birth < x.death && is_finite(x)) {
      batch.births[count] = x.birth;
      batch.deaths[count++] = x.death;
    } else {
      add_unusual(points.essential, x, number, name);
    }
  };
  if (const PackedRows packed = packed_rows(rows); packed.size() > 0) {
    while (number < packed.size()) {
      const std::size_t end = std::min(number + Batch::size, packed.size());
      if (packed.take_plain(number, batch)) count = end - std::exchange(number, end);
      for (; number < end; ++number) add(packed[number]);
      store(std::exchange(count, 0));
    }
    return points;
  }
  for (const auto& row : rows) {
    add(to_point(row));
    if (++number % Batch::size == 0) store(std::exchange(count, 0));
  }
  store(count);
  return points;
}

// A checked, indexed diagram. It is read-only, so any number of pairs and threads can share it.
class Diagram {
 public:
  Diagram(Points points, Metric metric, Interrupt& interrupt)
      : one_birth_(has_one_birth(points)),
        essential_(std::move(points.essential)),
        finite_(index(points, one_birth_, metric, interrupt)) {
    for (auto& line : essential_) sort_line(line, interrupt);
  }

  template <class Range>
  Diagram(const Range& rows, std::string_view name, Metric metric, Interrupt& interrupt)
      : Diagram(read_points(rows, name, interrupt), metric, interrupt) {}

  [[nodiscard]] const Metric& metric() const { return finite_.metric(); }
  [[nodiscard]] const KdTree& finite() const { return finite_; }
  [[nodiscard]] const Essentials& essentials() const { return essential_; }
  [[nodiscard]] const std::vector<double>& essential(std::size_t kind) const {
    return essential_[kind];
  }

  [[nodiscard]] std::size_t size() const { return finite_.size() + count_of(essential_); }

  template <class Visit>
  void for_finite(Visit visit) const {
    for (Index i = 0; i < finite_.size(); ++i) visit(finite_.point(i));
  }

  // Whether the finite points of both diagrams have one birth. They are then sorted by death.
  [[nodiscard]] bool shares_line_with(const Diagram& other) const {
    if (!one_birth_ || !other.one_birth_) return false;
    return finite_.size() == 0 || other.finite_.size() == 0 ||
           finite_.point(0).birth == other.finite_.point(0).birth;
  }

 private:
  static KdTree index(Points& points, bool one_birth, Metric metric, Interrupt& interrupt) {
    if (one_birth) sort_line(points.deaths, interrupt);
    return {std::move(points.births), std::move(points.deaths), one_birth, metric, interrupt};
  }

  bool one_birth_;
  Essentials essential_;
  KdTree finite_;
};

// The two arguments of a public function.
struct DiagramPair {
  template <class Range1, class Range2>
  DiagramPair(const Range1& diagram_1, const Range2& diagram_2, double internal_p,
              Interrupt& interrupt)
      : x(diagram_1, "diagram_1", Metric(internal_p), interrupt),
        y(diagram_2, "diagram_2", x.finite().metric(), interrupt) {}

  Diagram x;
  Diagram y;
};

}  // namespace prokhorov::detail
