// Runs every operation and loop of one back end. test_lanes.cpp includes this for each of them.

PROKHOROV_DETAIL_INLINE void record(Record& out, Four a) {
  Quad lanes{};
  store(lanes.data(), a);
  for (const double lane : lanes) out.push_back(bits_or_nan(lane));
}

inline Record operations(const Quad& x, const Quad& y) {
  const Four a = load(x.data());
  const Four b = load(y.data());
  Record out{bits_of(a < b),         bits_of(a <= b),       bits_of((a <= b) & (b <= a)),
             bits_of(a < b, b <= a), bits_or_nan(least(a)), bits_or_nan(last(a))};
  record(out, all(x[1]));
  record(out, a + b);
  record(out, a - b);
  record(out, a * b);
  record(out, a / b);
  // Fused, this would be the rounding error of the product.
  record(out, (a * b) - all(rounded_product(x[0], y[0])));
  record(out, lower(a, b));
  record(out, higher(a, b));
  record(out, magnitude(a));
  record(out, square_root(a));
  record(out, choose(a < b, b, all(7)));
  record(out, shifted(a, b));
  std::array<char, 1 + (2 * sizeof x)> rows{};
  std::memcpy(&rows[1], x.data(), sizeof x);
  std::memcpy(&rows[1 + sizeof x], y.data(), sizeof y);
  record(out, load_rows(&rows[1]).birth);
  record(out, load_rows(&rows[1]).death);
  return out;
}

inline Scans scans() {
  return {scan,        scan_around, scan_boxes,    closest, costs_from,
          longer_than, at_most,     lower_to_rows, extent,  unzip};
}
