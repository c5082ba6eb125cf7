// A Python diagram as a C++ range of rows.
#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>

#include <cstddef>
#include <cstring>
#include <prokhorov/prokhorov.hpp>
#include <string>
#include <utility>

namespace bindings {

namespace py = pybind11;

// The slow, forgiving conversions and their messages are written in Python.
inline py::object checks(const char* function) {
  return py::module_::import("prokhorov._checks").attr(function);
}

// Views a float64 array of any strides and alignment in place. Reading needs no GIL.
class Rows {
 public:
  struct Iterator {
    std::pair<double, double> operator*() const {
      std::pair<double, double> point;
      const char* at = rows->data_ + (row * rows->row_stride_);
      std::memcpy(&point.first, at, sizeof(double));
      std::memcpy(&point.second, at + rows->column_stride_, sizeof(double));
      return point;
    }
    void operator++() { ++row; }
    bool operator!=(const Iterator& other) const { return row != other.row; }

    const Rows* rows;
    py::ssize_t row;
  };

  Rows(py::handle diagram, const std::string& name)
      : array_(py::reinterpret_borrow<py::array>(is_plain(diagram)
                                                     ? py::reinterpret_borrow<py::object>(diagram)
                                                     : checks("diagram_array")(diagram, name))),
        data_(static_cast<const char*>(array_.data())),
        size_(array_.shape(0)),
        row_stride_(array_.strides(0)),
        column_stride_(array_.strides(1)) {
    prokhorov::detail::check_size(size(), name);
    for (const auto [birth, death] : *this) {
      if (death < birth) {
        checks("warn_below_diagonal")(array_, name);
        break;
      }
    }
  }

  [[nodiscard]] std::size_t size() const { return static_cast<std::size_t>(size_); }
  [[nodiscard]] Iterator begin() const { return {this, 0}; }
  [[nodiscard]] Iterator end() const { return {this, size_}; }

 private:
  // A subclass, such as a masked array, may mean something other than its data.
  static bool is_plain(py::handle diagram) {
    if (std::strcmp(Py_TYPE(diagram.ptr())->tp_name, "numpy.ndarray") != 0) return false;
    if (!py::isinstance<py::array_t<double>>(diagram)) return false;
    const auto array = py::reinterpret_borrow<py::array>(diagram);
    return array.ndim() == 2 && array.shape(1) == 2;
  }

  py::array array_;
  const char* data_;
  py::ssize_t size_;
  py::ssize_t row_stride_;
  py::ssize_t column_stride_;
};

}  // namespace bindings
