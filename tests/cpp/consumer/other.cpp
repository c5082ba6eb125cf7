#include <prokhorov/prokhorov.hpp>

#include <array>
#include <vector>

double prokhorov_elsewhere() {
  const std::vector<std::array<float, 2>> x{{0, 10}};
  const std::vector<std::array<int, 2>> y{{0, 13}};
  return prokhorov::prokhorov_distance(x, y, {0, 4});
}
