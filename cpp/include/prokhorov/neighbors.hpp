// The exact nearest neighbours of each diagram of a collection.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <type_traits>

#include "collection_options.hpp"
#include "detail/collections/nearest_diagrams.hpp"
#include "detail/collections/rulers.hpp"
#include "detail/collections/shortlists.hpp"

namespace prokhorov {

/// Row i lists the neighbours of X[i], nearest first and ties by index.
struct NearestNeighbors {
  Matrix<double> distances;
  Matrix<std::size_t> indices;
};

namespace detail {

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
    NearestDiagrams(in, ruler, lists).run();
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
