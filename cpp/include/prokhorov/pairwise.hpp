// The matrix of distances within a collection of diagrams, or between two.
#pragma once

#include "collection_options.hpp"
#include "detail/collections/rulers.hpp"

namespace prokhorov {

namespace detail {

template <class Range1, class Range2>
Matrix<double> distance_matrix(const Range1& x, const Range2* y, const CollectionOptions& options) {
  return with_ruler(x, y, options,
                    [](const auto& in, const auto& ruler) { return matrix_of(in, ruler); });
}

}  // namespace detail

/// X is any range of diagrams. Each entry has the same bits as the call on that one pair.
template <class Collection>
Matrix<double> pairwise_distances(const Collection& X, const CollectionOptions& options = {}) {
  return detail::distance_matrix(X, static_cast<const Collection*>(nullptr), options);
}

/// Entry (i, j) is the distance from X[i] to Y[j].
template <class Collection1, class Collection2>
Matrix<double> pairwise_distances(const Collection1& X, const Collection2& Y,
                                  const CollectionOptions& options = {}) {
  return detail::distance_matrix(X, &Y, options);
}

}  // namespace prokhorov
