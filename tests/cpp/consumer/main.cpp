#include <prokhorov/prokhorov.hpp>

#include <cstdio>
#include <exception>
#include <utility>
#include <vector>

double prokhorov_elsewhere();

int main() try {
  const std::vector<std::pair<double, double>> x{{0, 10}};
  const std::vector<std::pair<double, double>> y{{0, 13}};
  std::printf("%g %g\n", prokhorov::bottleneck_distance(x, y), prokhorov_elsewhere());
  return 0;
} catch (const std::exception&) {
  return 1;
}
