// Upper bounds on the duals in each node of the tree, from which lower bounds on prices follow.
//
// Where mass moves far, duals rise along its way as fast as costs do, and the largest dual of a
// node says nothing. So a node also bounds its duals by planes, whose slope cancels that of the
// cost.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

#include "cost.hpp"
#include "sites.hpp"

namespace prokhorov::detail {

// For the four nodes of a block. Planes are relative to a node's low corner.
//
// If the cost is the largest of four linear functions, `planes` has the height of a plane parallel
// to each. Otherwise it has the two slopes and the height of a single plane.
struct Envelopes {
  // No dual is larger.
  Quad top{-infinity, -infinity, -infinity, -infinity};
  std::array<Quad, 4> planes{};

  [[nodiscard]] Point slope(Index lane) const { return {planes[0][lane], planes[1][lane]}; }
};

constexpr bool has_four_faces(Cost::Kind kind) {
  return kind == Cost::Kind::max || kind == Cost::Kind::sum;
}

// The slope of a single plane through a node's duals, by least squares on a few of them.
inline Point trend(const Sites& sites, Index begin, Index count, const double* duals) {
  Point sum{0, 0};
  Point with_birth{0, 0};
  Point with_death{0, 0};
  Point with_dual{0, 0};
  double dual_sum = 0;
  double samples = 0;
  const auto add = [](Point& total, Point z, double factor) {
    total = {total.birth + rounded_product(z.birth, factor),
             total.death + rounded_product(z.death, factor)};
  };
  for (Index i = begin; i < begin + count; i += 1 + (count / 32)) {
    const Point z = sites.point(i) - sites.point(begin);
    add(sum, z, 1);
    add(with_birth, z, z.birth);
    add(with_death, z, z.death);
    add(with_dual, z, duals[i] - duals[begin]);
    dual_sum += duals[i] - duals[begin];
    ++samples;
  }
  add(with_birth, sum, -sum.birth / samples);
  add(with_death, sum, -sum.death / samples);
  add(with_dual, sum, -dual_sum / samples);
  // The ridge makes points on a line no special case.
  const double ridge = rounded_product(with_birth.birth + with_death.death, 0x1p-30);
  const double bb = with_birth.birth + ridge;
  const double bd = with_birth.death;
  const double dd = with_death.death + ridge;
  const double determinant = dot({bb, -bd}, {dd, bd});
  const Point slope{dot({dd, -bd}, with_dual) / determinant,
                    dot({-bd, bb}, with_dual) / determinant};
  return std::isfinite(dot(slope, slope)) ? slope : Point{0, 0};
}

}  // namespace prokhorov::detail
