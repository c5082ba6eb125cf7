// The functions of two diagrams.
#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>

#include <cstddef>
#include <prokhorov/prokhorov.hpp>
#include <utility>
#include <vector>

#include "arguments.hpp"
#include "rows.hpp"

namespace bindings {

// The arguments that every function of two diagrams has.
struct Pair {
  Pair(py::handle diagram_1, py::handle diagram_2, py::handle internal_p)
      : x(diagram_1, "diagram_1"),
        y(diagram_2, "diagram_2"),
        p(to_number(internal_p, "internal_p")) {}

  Rows x;
  Rows y;
  double p;
};

inline double distance(py::handle diagram_1, py::handle diagram_2, py::handle coef, py::handle f,
                       py::handle e, py::handle internal_p) {
  const Pair in(diagram_1, diagram_2, internal_p);
  const prokhorov::Allowance allowance = to_allowance(coef, f);
  const double error = to_error(e);
  return without_gil([&] {
    return prokhorov::prokhorov_distance(in.x, in.y, allowance, error, in.p, check_signals);
  });
}

inline std::size_t profile_at(py::handle diagram_1, py::handle diagram_2, py::handle t,
                              py::handle internal_p) {
  const Pair in(diagram_1, diagram_2, internal_p);
  const double threshold = to_number(t, "t");
  return without_gil(
      [&] { return prokhorov::bottleneck_profile_at(in.x, in.y, threshold, in.p, check_signals); });
}

inline py::array bottlenecks(py::handle diagram_1, py::handle diagram_2, py::handle internal_p) {
  const Pair in(diagram_1, diagram_2, internal_p);
  const std::vector<double> steps = without_gil(
      [&] { return prokhorov::bottleneck_profile(in.x, in.y, in.p, check_signals).bottlenecks(); });
  return copied(steps.data(), {steps.size()});
}

inline prokhorov::BottleneckProfile to_profile(
    const py::array_t<double, py::array::c_style>& steps) {
  return prokhorov::BottleneckProfile({steps.data(), steps.data() + steps.size()});
}

inline double crossing(const prokhorov::BottleneckProfile& profile, py::handle coef, py::handle f) {
  return profile.prokhorov(to_allowance(coef, f));
}

inline py::tuple to_tuple(const prokhorov::Matching& result) {
  const auto count = static_cast<py::ssize_t>(result.costs.size());
  const std::ptrdiff_t* rows = count > 0 ? result.pairs[0].data() : nullptr;
  return py::make_tuple(result.distance, copied(rows, {count, py::ssize_t{2}}),
                        copied(result.costs.data(), {count}));
}

inline py::tuple matching(py::handle diagram_1, py::handle diagram_2, py::handle coef, py::handle f,
                          py::handle internal_p) {
  const Pair in(diagram_1, diagram_2, internal_p);
  const prokhorov::Allowance allowance = to_allowance(coef, f);
  return to_tuple(without_gil(
      [&] { return prokhorov::optimal_matching(in.x, in.y, allowance, in.p, check_signals); }));
}

inline double wasserstein(py::handle diagram_1, py::handle diagram_2, py::handle order,
                          py::handle internal_p) {
  const Pair in(diagram_1, diagram_2, internal_p);
  const double q = to_number(order, "order");
  return without_gil(
      [&] { return prokhorov::wasserstein_distance(in.x, in.y, q, in.p, check_signals); });
}

inline py::tuple wasserstein_matching(py::handle diagram_1, py::handle diagram_2, py::handle order,
                                      py::handle internal_p) {
  const Pair in(diagram_1, diagram_2, internal_p);
  const double q = to_number(order, "order");
  return to_tuple(without_gil(
      [&] { return prokhorov::wasserstein_matching(in.x, in.y, q, in.p, check_signals); }));
}

inline std::pair<double, double> wasserstein_bounds(py::handle diagram_1, py::handle diagram_2,
                                                    py::handle order, py::handle internal_p) {
  const Pair in(diagram_1, diagram_2, internal_p);
  const double q = to_number(order, "order");
  return without_gil(
      [&] { return prokhorov::wasserstein_bounds(in.x, in.y, q, in.p, check_signals); });
}

inline void define_pairs(py::module_& module) {
  module.def("distance", &distance);
  module.def("profile_at", &profile_at);
  module.def("bottlenecks", &bottlenecks);
  module.def("matching", &matching);
  module.def("wasserstein", &wasserstein);
  module.def("wasserstein_matching", &wasserstein_matching);
  module.def("wasserstein_bounds", &wasserstein_bounds);
  py::class_<prokhorov::BottleneckProfile>(module, "Profile")
      .def(py::init(&to_profile))
      .def("at", py::vectorize(&prokhorov::BottleneckProfile::operator()))
      .def("area", &prokhorov::BottleneckProfile::area)
      .def("crossing", &crossing);
}

}  // namespace bindings
