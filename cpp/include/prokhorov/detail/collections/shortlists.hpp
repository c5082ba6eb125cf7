// Each diagram's nearest candidates so far, which several threads improve in any order.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <limits>
#include <mutex>
#include <utility>
#include <vector>

#include "../../collection_options.hpp"
#include "../base/numbers.hpp"

namespace prokhorov::detail {

class Shortlists {
 public:
  // Fills the two matrices, each row ascending by (distance, index).
  Shortlists(Matrix<double>& distances, Matrix<std::size_t>& indices)
      : distances_(&distances), indices_(&indices), last_(distances.rows) {
    std::fill(distances.values.begin(), distances.values.end(), infinity);
    std::fill(indices.values.begin(), indices.values.end(), nobody);
  }

  // Candidate j cannot enter row i if it is further away than this.
  [[nodiscard]] double cutoff(std::size_t i, std::size_t j) const {
    const double distance = last_[i].distance;
    return j < last_[i].index ? distance : just_below(distance);
  }

  void offer(std::size_t i, std::size_t j, double distance) {
    if (distance > cutoff(i, j)) return;
    const std::scoped_lock lock(mutex_);
    double* distances = &(*distances_)(i, 0);
    std::size_t* indices = &(*indices_)(i, 0);
    const auto beats = [&](std::size_t slot) {
      return std::pair(distance, j) < std::pair(distances[slot], indices[slot]);
    };
    const std::size_t end = distances_->columns - 1;
    if (!beats(end)) return;
    std::size_t slot = end;
    for (; slot > 0 && beats(slot - 1); --slot) {
      distances[slot] = distances[slot - 1];
      indices[slot] = indices[slot - 1];
    }
    distances[slot] = distance;
    indices[slot] = j;
    // Written in this order and read in the other, a half-seen update never makes a cutoff too low.
    last_[i].index = indices[end];
    last_[i].distance = distances[end];
  }

 private:
  static constexpr std::size_t nobody = std::numeric_limits<std::size_t>::max();

  struct Last {
    std::atomic<double> distance{infinity};
    std::atomic<std::size_t> index{nobody};
  };

  Matrix<double>* distances_;
  Matrix<std::size_t>* indices_;
  std::vector<Last> last_;
  std::mutex mutex_;
};

}  // namespace prokhorov::detail
