// A diagram of which only the heaviest points, its *core*, are indexed. The rest is *noise*.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "diagram.hpp"
#include "weight_bounds.hpp"

namespace prokhorov::detail {

class Core {
 public:
  // It starts with about one point in 64.
  Core(const Points& all, Metric metric, Interrupt& interrupt)
      // Odd, so that rows of two kinds by turns both show.
      : all_(&all),
        metric_(metric),
        stride_(std::max<std::size_t>(all.births.size() / 128, 4) | 1U) {
    lengths_.reserve(1 + (all.births.size() / stride_));
    for (std::size_t i = 0; i < all.births.size(); i += stride_) {
      lengths_.push_back(all.deaths[i] - all.births[i]);
    }
    cut_at(sampled(std::max(lengths_.size() / 64, 24 / stride_)), interrupt);
  }

  // NOLINTNEXTLINE(bugprone-unchecked-optional-access): the constructor has made it
  [[nodiscard]] const Diagram& diagram() const { return *diagram_; }
  // No noise is heavier.
  [[nodiscard]] double cut() const { return cut_; }

  [[nodiscard]] bool is_whole() const { return diagram().finite().size() == all_->births.size(); }

  // To about four times the size, or the whole.
  void deepen(Interrupt& interrupt) {
    const std::size_t rank = 4 * (1 + (size_at(cut_) / stride_));
    cut_at(2 * rank < lengths_.size() ? sampled(rank) : 0, interrupt);
  }

  // An estimate.
  [[nodiscard]] std::size_t size_at(double cut) const {
    const auto is_in = [&](double length) { return weight_of(length) >= cut; };
    return stride_ *
           static_cast<std::size_t>(std::count_if(lengths_.begin(), lengths_.end(), is_in));
  }

  void cut_at(double cut, Interrupt& interrupt) {
    if (diagram_ && cut == cut_) return;
    cut_ = cut;
    length_ = std::min(cut / weight_of(1), largest);
    while (weight_of(length_) > cut) length_ = just_below(length_);
    Points core{{}, {}, all_->essential};
    core.births.reserve(size_at(cut) + KdTree::leaf_size);
    core.deaths.reserve(core.births.capacity());
    const auto is_long = [&](std::size_t at) {
      return longer_than(&all_->births[at], &all_->deaths[at], length_);
    };
    for_candidates(is_long, interrupt, [&](Point x) {
      if (x.death - x.birth > length_) {
        core.births.push_back(x.birth);
        core.deaths.push_back(x.death);
      }
      return false;
    });
    diagram_.emplace(std::move(core), metric_, interrupt);
  }

  // At most the cost from x to any noise.
  [[nodiscard]] double gap_to_noise(Point x) const {
    return least_cost(std::min(metric_.weight(x), largest), cut_);
  }

  // The least cost from x to any noise, if below `limit`, or any that is `good_enough`.
  [[nodiscard]] double nearest_noise(Point x, double good_enough, double limit,
                                     Interrupt& interrupt) const {
    const auto is_close = [&](std::size_t at) {
      return scan_around(&all_->births[at], &all_->deaths[at], 64, x, limit);
    };
    for_candidates(is_close, interrupt, [&](Point y) {
      if (y.death - y.birth <= length_) limit = std::min(limit, metric_.cost(x, y));
      return limit <= good_enough;
    });
    return limit;
  }

 private:
  [[nodiscard]] double weight_of(double length) const { return metric_.weight({0, length}); }

  // The weight of this rank in the sample, from the heaviest.
  double sampled(std::size_t rank) {
    if (rank >= lengths_.size()) return 0;
    const auto place = lengths_.end() - 1 - static_cast<std::ptrdiff_t>(rank);
    std::nth_element(lengths_.begin(), place, lengths_.end());
    return weight_of(*place);
  }

  // Calls visit(point) until it returns true: on those that `filter` picks out of each 64, and on
  // all that are left over.
  template <class Filter, class Visit>
  void for_candidates(Filter filter, Interrupt& interrupt, Visit visit) const {
    const std::size_t size = all_->births.size();
    for (std::size_t at = 0; at < size; at += 64) {
      interrupt.tick(8);
      Bits bits = size - at >= 64 ? filter(at) : first_bits(static_cast<Index>(size - at));
      for (; bits != 0; bits &= bits - 1) {
        const std::size_t i = at + lowest_bit(bits);
        if (visit(Point{all_->births[i], all_->deaths[i]})) return;
      }
    }
  }

  const Points* all_;
  Metric metric_;
  std::size_t stride_;
  // The persistence of every so many points.
  std::vector<double> lengths_;
  double cut_ = 0;
  // The core has the points that persist for longer.
  double length_ = 0;
  std::optional<Diagram> diagram_;
};

}  // namespace prokhorov::detail
