// The door: any range of (birth, death) pairs is checked once, sorted into classes and indexed.
#pragma once

#include <algorithm>
#include <array>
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
#include "kd_tree.hpp"
#include "metric.hpp"
#include "sort_line.hpp"

namespace prokhorov::detail {

inline constexpr std::size_t max_points = 50'000'000;

// Points at infinity: (b, inf), (-inf, d) and (-inf, inf). Each class is a line.
inline constexpr std::size_t essential_classes = 3;

// For a point above the diagonal that is not finite: its class, and its position on that line.
inline std::pair<std::size_t, double> essential_position(Point x) {
  if (x.birth > -infinity) return {0, x.birth};
  if (x.death < infinity) return {1, x.death};
  return {2, 0.0};
}

inline bool is_finite(Point x) { return x.birth > -infinity && x.death < infinity; }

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
  std::array<std::vector<double>, essential_classes> essential;
};

template <class Range, class = void>
inline constexpr bool has_size = false;
template <class Range>
inline constexpr bool
    has_size<Range, std::void_t<decltype(std::size(std::declval<const Range&>()))>> = true;

// Calls reserve(size) if the range knows its size, then visit(point) for each row.
template <class Range, class Reserve, class Visit>
void for_checked_rows(const Range& rows, std::string_view name, Interrupt& interrupt,
                      Reserve reserve, Visit visit) {
  if constexpr (has_size<Range>) {
    const auto size = static_cast<std::size_t>(std::size(rows));
    check_size(size, name);
    reserve(size);
  }
  std::size_t row_number = 0;
  for (const auto& row : rows) {
    const Point x = to_point(row);
    if (std::isunordered(x.birth, x.death)) {
      throw std::invalid_argument(std::string(name) + " has a NaN in row " +
                                  std::to_string(row_number) +
                                  ": remove the row, or use infinity for a class that never dies");
    }
    visit(x);
    ++row_number;
    if constexpr (!has_size<Range>) check_size(row_number, name);
    if (row_number % 1024 == 0) interrupt.tick(1024);
  }
}

template <class Range>
std::vector<Point> copy_rows(const Range& rows, std::string_view name, Interrupt& interrupt) {
  std::vector<Point> copy;
  for_checked_rows(
      rows, name, interrupt, [&](std::size_t size) { copy.reserve(size); },
      [&](Point x) { copy.push_back(x); });
  return copy;
}

template <class Range>
Points read_points(const Range& rows, std::string_view name, Interrupt& interrupt) {
  Points points;
  const auto reserve = [&](std::size_t size) {
    points.births.reserve(size + scan_padding);
    points.deaths.reserve(size + scan_padding);
  };
  for_checked_rows(rows, name, interrupt, reserve, [&](Point x) {
    if (x.death <= x.birth) return;
    if (is_finite(x)) {
      points.births.push_back(x.birth);
      points.deaths.push_back(x.death);
    } else {
      const auto [kind, position] = essential_position(x);
      points.essential[kind].push_back(position);
    }
  });
  return points;
}

// A checked, indexed diagram. It is read-only, so any number of pairs and threads can share it.
class Diagram {
 public:
  Diagram(Points points, Metric metric, Interrupt& interrupt)
      : one_birth_(std::adjacent_find(points.births.begin(), points.births.end(),
                                      std::not_equal_to<>()) == points.births.end()),
        essential_(std::move(points.essential)),
        finite_(index(points, one_birth_, metric, interrupt)) {
    for (auto& line : essential_) sort_line(line, interrupt);
  }

  template <class Range>
  Diagram(const Range& rows, std::string_view name, Metric metric, Interrupt& interrupt)
      : Diagram(read_points(rows, name, interrupt), metric, interrupt) {}

  [[nodiscard]] const KdTree& finite() const { return finite_; }
  [[nodiscard]] const std::vector<double>& essential(std::size_t kind) const {
    return essential_[kind];
  }

  [[nodiscard]] std::size_t size() const {
    std::size_t size = finite_.size();
    for (const auto& line : essential_) size += line.size();
    return size;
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
  std::array<std::vector<double>, essential_classes> essential_;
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
