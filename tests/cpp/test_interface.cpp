// What C++ callers may pass, and what they are told when they get it wrong.
#include <prokhorov/prokhorov.hpp>

#include <array>
#include <forward_list>
#include <map>
#include <tuple>
#include <vector>

#include "support.hpp"

namespace {

using namespace prokhorov;
using support::Diagram;
using support::refuses;

void any_range_of_pairs() {
  const Diagram x{{0, 10}};
  const double plain[1][2] = {{0, 13}};  // NOLINT(modernize-avoid-c-arrays)
  CHECK(bottleneck_distance(x, plain) == 3);
  CHECK(bottleneck_distance(x, std::vector<std::tuple<int, float>>{{0, 13.0F}}) == 3);
  CHECK(bottleneck_distance(x, std::forward_list<std::array<double, 2>>{{0, 13}}) == 3);
  CHECK(bottleneck_distance(x, std::map<long, long>{{0, 13}}, 0.001) == 3);
  CHECK(prokhorov_distance(x, plain) == 1);
  CHECK(prokhorov_distance(x, plain, std::vector<double>{0, 4}) == 0.25);
  CHECK(bottleneck_distance(x, Diagram{{1, 11}, {5, 2}}, 0, 1) == 2);
}

struct Huge {
  [[nodiscard]] static std::size_t size() { return 50'000'001; }
  [[nodiscard]] static const std::pair<double, double>* begin() { return nullptr; }
  [[nodiscard]] static const std::pair<double, double>* end() { return nullptr; }
};

void bad_input() {
  const Diagram x{{0, 1}};
  const double nan = std::nan("");
  CHECK(refuses("diagram_2 has a NaN in row 1",
                [&] { bottleneck_distance(x, Diagram{{0, 1}, {0, nan}}); }));
  CHECK(refuses("diagram_1 has 50000001 points", [&] { bottleneck_distance(Huge(), x); }));
  CHECK(refuses("e is -1", [&] { bottleneck_distance(x, x, -1); }));
  CHECK(refuses("internal_p is 0.5", [&] { bottleneck_distance(x, x, 0, 0.5); }));
  CHECK(refuses("t is", [&] { bottleneck_profile_at(x, x, nan); }));
  CHECK(refuses("coef[1] is -2", [&] { prokhorov_distance(x, x, {0, -2}); }));
  CHECK(refuses("no positive", [&] { prokhorov_distance(x, x, {0}); }));
  CHECK(refuses("65 coef", [&] { prokhorov_distance(x, x, std::vector<double>(65, 1)); }));
}

void a_poll_can_end_the_call() {
  const Diagram x = support::random_diagram(1, 100'000, 1);
  const Diagram y = support::random_diagram(1, 100'000, 2);
  CHECK(refuses("stop", [&] {
    bottleneck_distance(x, y, 0, infinity, [] { throw std::invalid_argument("stop"); });
  }));
}

}  // namespace

int main() { return support::run({any_range_of_pairs, bad_input, a_poll_can_end_the_call}); }
