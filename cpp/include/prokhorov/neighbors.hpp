// The exact nearest neighbours of each diagram of a collection.
#pragma once

#include <algorithm>
#include <cstddef>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <vector>

#include "collection_options.hpp"
#include "detail/collections/rulers.hpp"
#include "detail/collections/shortlists.hpp"

namespace prokhorov {

/// Row i lists the neighbours of X[i], nearest first and ties by index.
struct NearestNeighbors {
  Matrix<double> distances;
  Matrix<std::size_t> indices;
};

namespace detail {

// Nearly every pair is beyond the cutoffs of both its diagrams, and never gets a distance.
template <class Item, class Ruler>
void fill_shortlists(const Collections<Item>& in, const Ruler& ruler, Shortlists& lists) {
  std::vector<typename Ruler::Summary> x;
  std::vector<typename Ruler::Summary> y;
  x.reserve(in.rows());
  y.reserve(in.columns());
  Interrupt setup(in.options().poll);
  for (std::size_t i = 0; i < in.rows(); ++i) x.emplace_back(in.x(i), setup);
  for (std::size_t j = 0; j < in.columns(); ++j) y.emplace_back(in.y(j), setup);

  in.for_each_pair([&](std::size_t i, std::size_t j, Levels& levels, Interrupt& interrupt) {
    if (in.symmetric() && i == j) return;
    const double t = std::max(lists.cutoff(i, j), in.symmetric() ? lists.cutoff(j, i) : -1);
    if (t < infinity && ruler.is_beyond(x[i], y[j], t, levels, interrupt)) return;
    const double distance = ruler.distance(in.x(i), in.y(j), t, levels, interrupt);
    lists.offer(i, j, distance);
    if (in.symmetric()) lists.offer(j, i, distance);
  });
}

template <class Range1, class Range2>
NearestNeighbors all_neighbors(const Range1& x, const Range2* y, std::size_t k,
                               const CollectionOptions& options) {
  return with_ruler(x, y, options, [k](const auto& in, const auto& ruler) {
    const std::size_t candidates = in.columns() - (in.symmetric() && in.rows() > 0 ? 1 : 0);
    if (k == 0 || k > candidates) {
      throw std::invalid_argument("n_neighbors is " + std::to_string(k) +
                                  ": pass a number from 1 to the number of candidates, " +
                                  std::to_string(candidates));
    }
    NearestNeighbors result{make_matrix<double>(in.rows(), k, in.options().poll),
                            make_matrix<std::size_t>(in.rows(), k, in.options().poll)};
    Shortlists lists(result.distances, result.indices);
    fill_shortlists(in, ruler, lists);
    return result;
  });
}

}  // namespace detail

/// The nearest other diagrams of X itself.
template <class Collection>
NearestNeighbors nearest_neighbors(const Collection& X, std::size_t n_neighbors = 5,
                                   const CollectionOptions& options = {}) {
  return detail::all_neighbors(X, static_cast<const Collection*>(nullptr), n_neighbors, options);
}

/// The nearest diagrams of Y.
template <class Collection1, class Collection2,
          class = std::enable_if_t<!std::is_arithmetic_v<Collection2>>>
NearestNeighbors nearest_neighbors(const Collection1& X, const Collection2& Y,
                                   std::size_t n_neighbors = 5,
                                   const CollectionOptions& options = {}) {
  return detail::all_neighbors(X, &Y, n_neighbors, options);
}

}  // namespace prokhorov
