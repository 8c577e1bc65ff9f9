#include "spherebench/metrics/convergence.hpp"

#include <random>

#include "helpers/catch.hpp"
#include "spherebench/metrics/flows/vortex.hpp"

using namespace spherebench::metrics;

TEST_CASE("a sequence of known order gives that order and its limit, at any ratios", "[convergence]") {
    std::mt19937 engine(GENERATE(1, 2, 3));
    const auto uniform = [&](double low, double high) {
        return std::uniform_real_distribution(low, high)(engine);
    };
    for (int trial = 0; trial < 200; ++trial) {
        const double order = uniform(0.5, 4);
        const double limit = uniform(-2, 2);
        const double size = uniform(0.01, 1) * (trial % 2 == 0 ? 1 : -1);
        const auto at = [&](double cells) {
            return GridValue{cells, limit + size * std::pow(10 / cells, order)};
        };
        const double middle = 10 * uniform(1.1, 2.5);
        const double fine = middle * uniform(1.1, 2.5);
        const Convergence found =
            assess_convergence(trial % 3 == 0 ? std::vector{at(middle), at(fine), at(10)}
                                              : std::vector{at(middle), at(7), at(fine), at(10)});
        REQUIRE(found.sequence == Sequence::converging);
        CHECK_THAT(found.order, WithinAbs(order, 1e-5));
        CHECK_THAT(found.extrapolated, WithinAbs(limit, 1e-5));
        CHECK_THAT(found.predict(100), WithinAbs(at(100).value, 1e-5));
        CHECK_THAT(found.index, WithinRel(1.25 * std::abs(limit / at(fine).value - 1), 1e-3));
    }
}

TEST_CASE("a sequence that does not converge gets a word and no number", "[convergence]") {
    const auto assess = [](double coarse, double middle, double fine) {
        return assess_convergence({{15, coarse}, {18, middle}, {24, fine}}, {1e-9});
    };
    for (const auto& [found, expected] :
         {std::pair{assess(1, 1.2, 1.1), Sequence::oscillating},
          {assess(1, 1.1, 1.4), Sequence::diverging},
          {assess(1, 1, 1.1), Sequence::diverging},
          {assess(std::log(15), std::log(18), std::log(24)), Sequence::diverging},
          {assess(1, 1 + 1e-12, 1), Sequence::unchanged},
          {assess(NAN, NAN, 1), Sequence::too_short}}) {
        CHECK(name_of(found.sequence) == name_of(expected));
        CHECK((std::isnan(found.order) && std::isnan(found.extrapolated) && std::isnan(found.index)));
    }
    // Its second difference is the larger, and yet it is of first order.
    CHECK_THAT(assess(1.0 / 15, 1.0 / 18, 1.0 / 24).order, WithinAbs(1, 1e-6));
}

TEST_CASE("an implausible order gives no extrapolated value, and a wide index", "[convergence]") {
    // The drag of Gerris at Re 100, whose right value is 1.0883.
    const Convergence found =
        assess_convergence({{8, 1.0175}, {12, 1.1031}, {18, 1.1104}}, {.exact = 1.0883});
    CHECK(found.sequence == Sequence::implausible);
    CHECK_THAT(found.order, WithinAbs(6.07, 0.01));
    CHECK(std::isnan(found.extrapolated));
    CHECK(found.index > 1.1104 / 1.0883 - 1);
    // The steps grow, but toward the right value.
    CHECK(assess_convergence({{8, 0.9}, {12, 0.92}, {18, 0.97}}, {.exact = 1}).sequence == Sequence::erratic);
}

TEST_CASE("two grids give an index with a factor of 3, and no order", "[convergence]") {
    const Convergence found = assess_convergence({{10, 2.2}, {20, 2}});
    CHECK_THAT(found.index, WithinRel(0.3, 1e-12));
    CHECK(std::isnan(found.order));
}

TEST_CASE("lambda_2 finds rotation, and neither shear nor strain", "[vortex]") {
    // A rigid rotation has the eigenvalues -|omega|^2, twice, and 0.
    const Vec3 omega{0.3, -0.4, 1.2};
    CHECK_THAT(lambda_2({cross(omega, {1, 0, 0}), cross(omega, {0, 1, 0}), cross(omega, {0, 0, 1})}),
               WithinAbs(-1.69, 1e-7));
    CHECK_THAT(lambda_2({Vec3{}, Vec3{5, 0, 0}, Vec3{}}), WithinAbs(0, 1e-12));
    CHECK_THAT(lambda_2({Vec3{1, 0, 0}, Vec3{0, -3, 0}, Vec3{0, 0, 2}}), WithinAbs(4, 1e-12));
}
