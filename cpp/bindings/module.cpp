// prokhorov._core: conversion only. The documented API is in python/prokhorov.
#include <pybind11/pybind11.h>

#include <cstddef>
#include <prokhorov/prokhorov.hpp>

#include "arguments.hpp"
#include "rows.hpp"

namespace bindings {
namespace {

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

double distance(py::handle diagram_1, py::handle diagram_2, py::handle coef, py::handle e,
                py::handle internal_p) {
  const Pair in(diagram_1, diagram_2, internal_p);
  const prokhorov::Allowance allowance = to_allowance(coef);
  const double error = to_error(e);
  return without_gil([&] {
    return prokhorov::prokhorov_distance(in.x, in.y, allowance, error, in.p, check_signals);
  });
}

std::size_t profile_at(py::handle diagram_1, py::handle diagram_2, py::handle t,
                       py::handle internal_p) {
  const Pair in(diagram_1, diagram_2, internal_p);
  const double threshold = to_number(t, "t");
  return without_gil(
      [&] { return prokhorov::bottleneck_profile_at(in.x, in.y, threshold, in.p, check_signals); });
}

}  // namespace
}  // namespace bindings

PYBIND11_MODULE(_core, module) {
  using namespace bindings;
  module.attr("version") = PROKHOROV_VERSION;
  module.def("check_size", &prokhorov::detail::check_size);
  module.def("check_coefficient_count", &prokhorov::detail::check_coefficient_count);
  module.def("distance", &distance);
  module.def("profile_at", &profile_at);
}
