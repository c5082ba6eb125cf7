// The exact nearest neighbours of each diagram of a collection.
#pragma once

#include <algorithm>
#include <cstddef>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <vector>

#include "collection_options.hpp"
#include "detail/collections/collections.hpp"
#include "detail/collections/rejection.hpp"
#include "detail/collections/shortlists.hpp"
#include "detail/collections/top_weights.hpp"
#include "detail/threshold/comparison.hpp"

namespace prokhorov {

/// Row i lists the neighbours of X[i], nearest first and ties by index.
struct NearestNeighbors {
  Matrix<double> distances;
  Matrix<std::size_t> indices;
};

namespace detail {

// Nearly every pair is beyond the cutoffs of both its diagrams, and never gets a distance.
inline void fill_shortlists(const Collections& in, Shortlists& lists) {
  std::vector<TopWeights> x_weights;
  std::vector<TopWeights> y_weights;
  x_weights.reserve(in.rows());
  y_weights.reserve(in.columns());
  Interrupt setup(in.options().poll);
  const auto summary = [&](const Diagram& diagram) {
    setup.tick(diagram.size());
    return TopWeights(diagram.finite());
  };
  for (std::size_t i = 0; i < in.rows(); ++i) x_weights.push_back(summary(in.x(i)));
  for (std::size_t j = 0; j < in.columns(); ++j) y_weights.push_back(summary(in.y(j)));

  in.for_each_pair([&](std::size_t i, std::size_t j, Levels& levels, Interrupt& interrupt) {
    if (in.symmetric() && i == j) return;
    const double t = std::max(lists.cutoff(i, j), in.symmetric() ? lists.cutoff(j, i) : -1);
    if (t < levels(0)) return;
    if (t < infinity) {
      const std::size_t allowed = levels.allowed(t, in.x(i).size() + in.y(j).size());
      if (x_weights[i].outweighs(y_weights[j], t, allowed) ||
          y_weights[j].outweighs(x_weights[i], t, allowed) ||
          is_beyond(in.x(i), in.y(j), t, allowed, levels, interrupt)) {
        return;
      }
    }
    const double distance = distance_between(in.x(i), in.y(j), levels, in.rounding(), interrupt);
    lists.offer(i, j, distance);
    if (in.symmetric()) lists.offer(j, i, distance);
  });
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
  Shortlists lists(result.distances, result.indices);
  fill_shortlists(in, lists);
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
