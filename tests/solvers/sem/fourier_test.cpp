#include <random>

#include "helpers/catch.hpp"
#include "spherebench/sem/angles.hpp"

using namespace spherebench::sem;

namespace {

constexpr int blocks = 3;
using Node = std::array<VectorWave, blocks>;

/// Random in every mode but the last.
Node random_node() {
    std::mt19937 engine(5);
    std::uniform_real_distribution<double> uniform(-1, 1);
    Node node{};
    for (int m = 0; m < blocks * Lanes::size - 1; ++m) {
        VectorWave& block = node[m / Lanes::size];
        for (Wave* wave : {&block.x, &block.y, &block.z}) {
            wave->cos.set(m % Lanes::size, uniform(engine));
            wave->sin.set(m % Lanes::size, m > 0 ? uniform(engine) : 0);
        }
    }
    return node;
}

double sum_series(const Node& node, Wave VectorWave::*component, double theta) {
    double sum = 0;
    for (int m = 0; m < blocks * Lanes::size; ++m) {
        const Wave& wave = node[m / Lanes::size].*component;
        sum +=
            wave.cos[m % Lanes::size] * std::cos(m * theta) + wave.sin[m % Lanes::size] * std::sin(m * theta);
    }
    return sum;
}

}  // namespace

TEST_CASE("turning the components in the modes is the rotation by the angle") {
    const Node original = random_node();
    Node polar = original;
    Node cartesian = original;
    turn_components<Turn::to_polar>(polar.data(), blocks);
    turn_components<Turn::to_cartesian>(cartesian.data(), blocks);
    for (const double theta : {0.3, 1.9, 4.4}) {
        const double a = sum_series(original, &VectorWave::x, theta);
        const double b = sum_series(original, &VectorWave::y, theta);
        for (const auto& [node, sine] :
             {std::pair(polar, -std::sin(theta)), std::pair(cartesian, std::sin(theta))}) {
            CHECK_THAT(sum_series(node, &VectorWave::x, theta),
                       WithinAbs(a * std::cos(theta) - b * sine, 1e-5));
            CHECK_THAT(sum_series(node, &VectorWave::y, theta),
                       WithinAbs(a * sine + b * std::cos(theta), 1e-5));
        }
    }
}

TEST_CASE("the transforms in angle sum the series, and are each other's inverse") {
    const Node node = random_node();
    const Angles<blocks> angles;
    Lanes values[Angles<blocks>::groups];
    angles.to_values(&node[0].x, 3, values);
    for (int g = 0; g < Angles<blocks>::groups; ++g) {
        const double theta = std::atan2(angles.sin[g][2], angles.cos[g][2]);
        CHECK_THAT(values[g][2], WithinAbs(sum_series(node, &VectorWave::x, theta), 1e-5));
    }
    Angles<blocks>::Folded folded[3]{};
    Angles<blocks>::fold(values, folded[0]);
    Node back{};
    for (int block = 0; block < blocks; ++block) back[block] = angles.to_modes(folded, block);
    CHECK_THAT(sum_series(back, &VectorWave::x, 0.7), WithinAbs(sum_series(node, &VectorWave::x, 0.7), 1e-5));
}
