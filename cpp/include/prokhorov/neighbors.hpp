// The exact nearest neighbours of each diagram of a collection.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <type_traits>

#include "collection_options.hpp"
#include "detail/collections.hpp"
#include "detail/comparison.hpp"

namespace prokhorov {

/// Row i lists the neighbours of X[i], nearest first and ties by index.
struct NearestNeighbors {
  Matrix<double> distances;
  Matrix<std::size_t> indices;
};

namespace detail {

// Candidates come in the order of their indices, so a later one must be strictly nearer than the
// last one kept. Nearly all fail that single test, and their distance is never computed.
inline void find_neighbors(const Collections& in, std::size_t i, Levels& levels,
                           Interrupt& interrupt, NearestNeighbors& result) {
  const std::size_t k = result.distances.columns;
  double* distances = &result.distances(i, 0);
  std::size_t* indices = &result.indices(i, 0);
  std::size_t kept = 0;
  for (std::size_t j = 0; j < in.columns(); ++j) {
    interrupt.tick();
    if (in.symmetric() && i == j) continue;
    if (kept == k &&
        !is_within(in.x(i), in.y(j), just_below(distances[k - 1]), levels, interrupt)) {
      continue;
    }
    const double distance = distance_between(in.x(i), in.y(j), levels, in.rounding(), interrupt);
    if (kept == k && distance >= distances[k - 1]) continue;
    if (kept < k) ++kept;
    std::size_t slot = kept - 1;
    for (; slot > 0 && distances[slot - 1] > distance; --slot) {
      distances[slot] = distances[slot - 1];
      indices[slot] = indices[slot - 1];
    }
    distances[slot] = distance;
    indices[slot] = j;
  }
}

inline NearestNeighbors all_neighbors(const Collections& in, std::size_t k) {
  const std::size_t candidates = in.columns() - (in.symmetric() && in.rows() > 0 ? 1 : 0);
  if (k == 0 || k > candidates) {
    throw std::invalid_argument("n_neighbors is " + std::to_string(k) +
                                ": pass a number from 1 to the number of candidates, " +
                                std::to_string(candidates));
  }
  NearestNeighbors result{make_matrix<double>(in.rows(), k, in.options().poll),
                          make_matrix<std::size_t>(in.rows(), k, in.options().poll)};
  in.for_each_row([&](std::size_t i, Levels& levels, Interrupt& interrupt) {
    find_neighbors(in, i, levels, interrupt, result);
  });
  return result;
}

}  // namespace detail

/// The nearest other diagrams of X itself.
template <class Collection>
NearestNeighbors nearest_neighbors(const Collection& X, std::size_t n_neighbors = 5,
                                   const CollectionOptions& options = {}) {
  return detail::all_neighbors({X, options}, n_neighbors);
}

/// The nearest diagrams of Y.
template <class Collection1, class Collection2,
          class = std::enable_if_t<!std::is_arithmetic_v<Collection2>>>
NearestNeighbors nearest_neighbors(const Collection1& X, const Collection2& Y,
                                   std::size_t n_neighbors = 5,
                                   const CollectionOptions& options = {}) {
  return detail::all_neighbors({X, &Y, options}, n_neighbors);
}

}  // namespace prokhorov
