// Fills each diagram's list of neighbours, with as few distances as can be.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cstddef>
#include <utility>
#include <vector>

#include "../base/shuffle.hpp"
#include "collections.hpp"
#include "rulers.hpp"
#include "shortlists.hpp"
#include "sketch_tree.hpp"
#include "sketches.hpp"

namespace prokhorov::detail {

template <class Item, class Ruler>
class NearestDiagrams {
 public:
  NearestDiagrams(const Collections<Item>& in, const Ruler& ruler, Shortlists& lists)
      : in_(&in),
        ruler_(&ruler),
        lists_(&lists),
        size_(typical_size()),
        is_selective_((is_cheap() ? 24 : 8) * lists.length() < in.columns()) {}

  void run() {
    const bool matrix_is_small = in_->rows() * in_->columns() <= std::size_t{1} << 23U;
    if (2 * lists_->length() >= in_->columns() ||
        (!is_selective_ && is_cheap() && matrix_is_small)) {
      select_from_matrix();
      return;
    }
    Interrupt interrupt(in_->options().poll);
    summaries_.reserve(in_->size());
    for (std::size_t i = 0; i < in_->size(); ++i) summaries_.emplace_back((*in_)[i], interrupt);
    // The tree costs about as much as a few rows of the matrix.
    const bool tries_tree = is_selective_ && in_->rows() >= 32;
    if (!tries_tree || !search_tree()) visit_all_pairs(tries_tree);
    in_->for_each_task(in_->rows(), false,
                       [&](std::size_t i, Levels&, Interrupt& own) { lists_->sort(i, own); });
  }

 private:
  static constexpr std::size_t most_ranks = 16;
  static constexpr std::size_t most_landmarks = 16;

  // A distance then costs little more than an attempt to avoid it.
  [[nodiscard]] bool is_cheap() const { return size_ <= 64; }

  void select_from_matrix() {
    const Matrix<double> matrix = matrix_of(*in_, *ruler_);
    in_->for_each_task(in_->rows(), false, [&](std::size_t i, Levels&, Interrupt& interrupt) {
      std::vector<Shortlists::Entry> entries;
      entries.reserve(in_->columns());
      for (std::size_t j = 0; j < in_->columns(); ++j) {
        if (i != j || !in_->symmetric()) entries.emplace_back(matrix(i, j), j);
      }
      lists_->take_best(i, std::move(entries), interrupt);
    });
  }

  // In a random order, few candidates beat all those before them. Runs spare the cache.
  void visit_all_pairs(bool may_repeat) {
    const std::vector<std::size_t> order =
        shuffled_in_runs(in_->columns(), std::min<std::size_t>(1 + (in_->columns() / 128), 32));
    in_->for_each_pair([&](std::size_t i, std::size_t j, Levels& levels, Interrupt& interrupt) {
      if (in_->symmetric() && i == j) return;
      try_pair(in_->symmetric() ? order[i] : i, order[j], may_repeat, levels, interrupt);
    });
  }

  // It gives up, and returns false, if its first searches show that sketches rule little out.
  bool search_tree() {
    Interrupt setup(in_->options().poll);
    std::vector<std::size_t> others = shuffled(in_->columns());
    // A landmark costs a row of the matrix.
    const std::size_t affordable = std::min(in_->rows(), in_->columns()) / 32;
    const bool has_landmarks = ruler_->is_metric && size_ > most_ranks && affordable >= 4;
    const std::size_t count = has_landmarks ? std::min(most_landmarks, affordable) : 0;
    const std::vector<std::size_t> landmarks(others.end() - static_cast<std::ptrdiff_t>(count),
                                             others.end());
    others.resize(others.size() - count);
    Sketches sketches(in_->size(), std::clamp<std::size_t>(size_ + (size_ / 4), 1, most_ranks),
                      count, ruler_->error(), setup);
    draw(sketches, landmarks);
    const SketchTree tree(sketches, in_->first_column(), std::move(others), setup);

    // Near diagrams in a row share what they read, but a steady drift would renew lists at each
    // step. A landmark's own list is complete by now.
    constexpr std::size_t run = 8;
    const std::vector<std::size_t> queries =
        shuffled_in_runs(in_->symmetric() ? tree.members().size() : in_->rows(), run);
    std::vector<std::atomic<bool>> finished(in_->columns());
    std::atomic<std::size_t> tests{0};
    const auto search_range = [&](std::size_t first, std::size_t end) {
      const auto task = [&](std::size_t k, Levels& levels, Interrupt& interrupt) {
        const std::size_t q = queries[first + k];
        const std::size_t i = in_->symmetric() ? tree.members()[q] : q;
        tests += search(i, sketches, tree, finished, levels, interrupt);
      };
      in_->for_each_task(end - first, end == queries.size(), task);
    };
    // In a small collection, a search tests much of it before its cutoff has fallen.
    const std::size_t trial =
        Ruler::rejects_quickly && is_cheap() && in_->columns() >= 512 ? 2 * run : 0;
    if (trial > 0) search_range(0, trial);
    if (4 * tests > trial * in_->columns()) return false;
    search_range(trial, queries.size());
    return true;
  }

  // Returns how many sketches it tests.
  std::size_t search(std::size_t i, const Sketches& sketches, const SketchTree& tree,
                     std::vector<std::atomic<bool>>& finished, Levels& levels,
                     Interrupt& interrupt) {
    // A list has two cutoffs at a time: for candidates that win a tie, and for those that lose it.
    std::array<Slack, 2> known;
    std::array<double, 2> cutoffs{-1, -1};
    std::size_t tests = 0;
    const auto slack = [&](std::size_t j) -> const Slack& {
      ++tests;
      const double t = lists_->cutoff(i, j);
      if (t == cutoffs[1]) return known[1];
      if (t != cutoffs[0]) {
        cutoffs = {t, cutoffs[0]};
        known = {ruler_->slack(t, most_ranks, levels), known[0]};
      }
      return known[0];
    };
    const auto visit = [&](std::size_t j) {
      if (in_->symmetric() && i == j) return;
      // The search from j has then tried the pair, for both lists.
      if (finished[j] &&
          !sketches.are_apart(sketches[j], sketches[i],
                              ruler_->slack(lists_->cutoff(j, i), most_ranks, levels))) {
        return;
      }
      try_pair(i, j, in_->symmetric(), levels, interrupt);
    };
    tree.search(sketches[i], slack, visit, interrupt);
    if (in_->symmetric()) finished[i] = true;
    return tests;
  }

  // The median number of points. There is at least one diagram.
  [[nodiscard]] std::size_t typical_size() const {
    std::vector<std::size_t> sizes(in_->size());
    for (std::size_t i = 0; i < sizes.size(); ++i) {
      sizes[i] = (*in_)[i].finite().size() + count_of((*in_)[i].essentials());
    }
    const auto middle = sizes.begin() + static_cast<std::ptrdiff_t>(sizes.size() / 2);
    std::nth_element(sizes.begin(), middle, sizes.end());
    return *middle;
  }

  // Distances to landmarks that are entries of the matrix go into the lists.
  void draw(Sketches& sketches, const std::vector<std::size_t>& landmarks) {
    in_->for_each_task(
        in_->size(), false, [&](std::size_t i, Levels& levels, Interrupt& interrupt) {
          sketches.draw(i, (*in_)[i], interrupt);
          const bool is_landmark = std::count(landmarks.begin(), landmarks.end(), i) > 0;
          for (std::size_t k = 0; k < landmarks.size(); ++k) {
            const std::size_t j = landmarks[k];
            const double distance =
                ruler_->distance((*in_)[i], in_->y(j), infinity, levels, interrupt);
            sketches.locate(i, k, distance);
            if (in_->symmetric() ? i != j : i < in_->rows()) lists_->offer(i, j, distance, false);
            if (in_->symmetric() && !is_landmark) lists_->offer(j, i, distance, false);
          }
        });
  }

  // Most pairs are beyond the cutoffs of both their diagrams, and never get a distance.
  void try_pair(std::size_t i, std::size_t j, bool may_repeat, Levels& levels,
                Interrupt& interrupt) {
    const bool both = in_->symmetric();
    const double t = std::max(lists_->cutoff(i, j), both ? lists_->cutoff(j, i) : -1);
    if (t < infinity && ruler_->is_beyond(summaries_[i], summaries_[in_->first_column() + j], t,
                                          is_selective_, levels, interrupt)) {
      return;
    }
    const double distance = ruler_->distance(in_->x(i), in_->y(j), t, levels, interrupt);
    lists_->offer(i, j, distance, may_repeat);
    if (both) lists_->offer(j, i, distance, may_repeat);
  }

  const Collections<Item>* in_;
  const Ruler* ruler_;
  Shortlists* lists_;
  std::size_t size_;
  // So few candidates are kept that it pays to work at ruling them out.
  bool is_selective_;
  std::vector<typename Ruler::Summary> summaries_;
};

}  // namespace prokhorov::detail
