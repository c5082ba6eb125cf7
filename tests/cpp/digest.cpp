// Writes the bits of many results to a file. Two builds of it, one portable and one with every
// instruction of this processor, must write the same file.
#include <prokhorov/prokhorov.hpp>

#include <cstddef>
#include <exception>
#include <fstream>
#include <iostream>

#include "support.hpp"

int main(int argc, char** argv) try {
  using namespace prokhorov;
  if (argc != 2) return 2;
  std::cout << (detail::uses_avx2() ? "AVX2" : "portable") << " path\n";
  std::ofstream out(argv[1]);
  out << std::hexfloat;
  for (unsigned shape = 0; shape < support::shapes; ++shape) {
    for (const std::size_t size : {1U, 6U, 21U, 63U, 64U, 67U, 400U}) {
      const auto x = support::random_diagram(shape, size, shape);
      const auto y = support::random_diagram(shape, size, shape + 1);
      for (const double p : {infinity, 1.0, 2.0, 3.5}) {
        out << bottleneck_distance(x, y, 0, p) << ' ' << prokhorov_distance(x, y, {0, 30, 7}, 0, p)
            << ' ' << bottleneck_profile(x, y, p).area() << '\n';
      }
      for (const double order : {1.0, 2.0}) {
        for (const double p : {infinity, 1.0, 2.0}) {
          out << wasserstein_distance(x, y, order, p) << '\n';
        }
        for (const auto& pair : wasserstein_matching(x, y, order).pairs) out << pair[1] << ' ';
      }
      for (const double cost : optimal_matching(x, y).costs) out << cost << '\n';
    }
  }
  return out.flush() ? 0 : 1;
} catch (const std::exception&) {
  return 1;
}
