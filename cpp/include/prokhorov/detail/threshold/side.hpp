// One side of a pair of diagrams: how many heavy sources stay uncovered at t, over all classes.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>

#include "../allowance/levels.hpp"
#include "../geometry/diagram.hpp"
#include "line_cover.hpp"
#include "plane_cover.hpp"

namespace prokhorov::detail {

class Side {
 public:
  Side(const Diagram& sources, const Diagram& targets, Mates& of_sources, Mates& of_targets,
       Interrupt& interrupt)
      : sources_(&sources), targets_(&targets), interrupt_(&interrupt) {
    if (sources.shares_line_with(targets)) return;
    if (of_sources.empty()) of_sources = unmatched(sources.finite(), interrupt);
    if (of_targets.empty()) of_targets = unmatched(targets.finite(), interrupt);
    plane_.emplace(sources.finite(), targets.finite(), of_sources, of_targets, interrupt);
  }

  // Frees the side's working memory, which leaves it unusable. The matching stays.
  void retire() { plane_.reset(); }

  std::size_t deficiency(double t) {
    match_lines(t, none);
    return lines_.uncovered + (plane_ ? plane_->maximise(t) : 0);
  }

  // Whether f allows the deficiency at t >= g(0). The members below describe the last such test.
  bool test(double t, Levels& levels) {
    allowed_ = levels.allowed(t, sources_->size());
    match_lines(t, allowed_);
    in_plane_ = 0;
    if (plane_ && lines_.uncovered <= allowed_) {
      in_plane_ = plane_->decide(t, allowed_ - lines_.uncovered);
    }
    return uncovered() <= allowed_;
  }

  // After a pass: a candidate, at most t, that passes too.
  double upper_bound(Levels& levels) const {
    return std::max({lines_.cost, plane_ ? plane_->cost() : 0, levels(uncovered())});
  }

  // After a failure: a candidate above t, or else `limit`, below which every test fails.
  double lower_bound(Levels& levels, double limit) {
    double bound = std::min({limit, lines_.next_change, levels(uncovered())});
    if (!plane_ || in_plane_ == 0) return bound;
    // With i exits open, uncovered() - i sources remain for f to allow.
    const auto& exits = plane_->exits(excess() <= most_exits ? excess() : 1, bound);
    for (std::size_t i = 1; i < exits.size(); ++i) {
      bound = std::min(bound, std::max(exits[i - 1].cost, levels(uncovered() - i)));
    }
    return std::min(bound, exits.back().cost);
  }

  // After a failure: by how many sources, or 0 if the test stopped before it knew.
  [[nodiscard]] std::size_t excess() const { return in_plane_ > 0 ? uncovered() - allowed_ : 0; }

 private:
  // The most exits worth finding: with more, their bound falls far short of the answer anyway.
  static constexpr std::size_t most_exits = 16;

  [[nodiscard]] std::size_t uncovered() const { return lines_.uncovered + in_plane_; }

  void match_lines(double t, std::size_t budget) {
    lines_ = {};
    for (std::size_t kind = 0; kind < essential_classes; ++kind) {
      if (sources_->essential(kind).empty()) continue;
      add(cover_on_line(Line(sources_->essential(kind)), Line(targets_->essential(kind)), t, budget,
                        *interrupt_));
    }
    if (!plane_) add(match_equal_births(t, budget));
  }

  // Weight grows with death, so the heavy sources are the top of the line.
  [[nodiscard]] LinePass match_equal_births(double t, std::size_t budget) const {
    const KdTree& from = sources_->finite();
    const KdTree& to = targets_->finite();
    const double* heavy = std::partition_point(
        from.deaths(), from.deaths() + from.size(),
        [&](double death) { return from.metric().weight({from.point(0).birth, death}) <= t; });
    const auto light = static_cast<Index>(heavy - from.deaths());
    LinePass pass = cover_on_line({heavy, from.size() - light}, {to.deaths(), to.size()}, t, budget,
                                  *interrupt_);
    if (light > 0) pass.cost = std::max(pass.cost, from.weight(light - 1));
    if (light < from.size()) {
      const double turns_light = from.weight(light + static_cast<Index>(pass.last_source));
      pass.next_change = std::min(pass.next_change, turns_light);
    }
    return pass;
  }

  void add(const LinePass& pass) {
    lines_.uncovered += pass.uncovered;
    lines_.cost = std::max(lines_.cost, pass.cost);
    lines_.next_change = std::min(lines_.next_change, pass.next_change);
  }

  const Diagram* sources_;
  const Diagram* targets_;
  Interrupt* interrupt_;
  std::optional<PlaneCover> plane_;
  LinePass lines_;
  std::size_t in_plane_ = 0;
  std::size_t allowed_ = 0;
};

}  // namespace prokhorov::detail
