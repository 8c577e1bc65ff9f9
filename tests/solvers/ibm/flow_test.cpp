#include <cmath>
#include <numbers>
#include <random>

#include "fields.hpp"
#include "helpers/catch.hpp"

using namespace spherebench::ibm;
using namespace spherebench::ibm::testing;
using std::numbers::pi;

namespace {

using Stages = std::array<Stage, 3> (*)(double);

template <class Real>
void step(Flow<Real>& flow, double size, Stages stages = wray_stages) {
    for (const Stage& stage : stages(size)) {
        flow.predict(stage);
        flow.project();
    }
}

template <class Real>
void assign_noise(Flow<Real>& flow) {
    std::mt19937 engine(1);
    assign(flow, {0.1, -0.2, 1},
           [&](int, const Vector&) { return std::ldexp(static_cast<double>(engine()), -32); });
}

template <class Real>
double largest_divergence(const Grid& grid) {
    Flow<Real> flow(grid, 0.05, 1);
    assign_noise(flow);
    step(flow, 0.2);
    const Fields<Real> at(flow);
    double largest = 0;
    for_each_cell(grid.n, {0, grid.nz}, [&](Index i, Index j, Index k) {
        const double w_below = k > 0 ? at(2, i, j, k - 1) : 1;
        largest = worse(largest, std::abs(at(0, i, j, k) - at(0, i - 1, j, k) + at(1, i, j, k) -
                                          at(1, i, j - 1, k) + at(2, i, j, k) - w_below));
    });
    return largest;
}

/// The largest difference from an unbroken run, one step after a checkpoint of the folder beside this file.
template <class Real>
double error_after_resuming(Index n, const std::string& name) {
    Flow<Real> resumed({n, 4}, 0.05, 1);
    resumed.load(spherebench::Hdf5Reader(SPHEREBENCH_SOURCE_DIR "/tests/solvers/ibm/checkpoints/" + name));
    step(resumed, 0.2);
    Flow<Real> unbroken({n, 4}, 0.05, 1);
    assign_noise(unbroken);
    for (int count = 0; count < 2; ++count) step(unbroken, 0.2);
    const std::vector<Real> values = Fields<Real>(resumed).values();
    const std::vector<Real> expected = Fields<Real>(unbroken).values();
    double largest = 0;
    for (std::size_t i = 0; i < values.size(); ++i)
        largest = worse(largest, std::abs(values[i] - expected[i]));
    return largest;
}

/// The largest errors of velocity and pressure in a Taylor-Green vortex of period 1, which turns in the plane
/// of the axes `a` and `b` and drifts. They are taken far from the ends of the box, where it cannot be exact.
std::array<double, 2> taylor_green_errors(Index n, int a, int b) {
    const double viscosity = 0.01;
    const double duration = 0.25;
    const Vector drift{0.3, -0.2, 0.4};
    const auto cells = static_cast<double>(n);
    const auto exact = [&](int variable, const Vector& position, double time) {
        const double x = 2 * pi * (position[a] / cells - drift[a] * time);
        const double y = 2 * pi * (position[b] / cells - drift[b] * time);
        const double size = std::exp(-8 * pi * pi * viscosity * time);
        if (variable == pressure_variable) return size * size * (std::cos(2 * x) + std::cos(2 * y)) / 4;
        return drift[variable] + size * (variable == a   ? std::sin(x) * std::cos(y)
                                         : variable == b ? -std::cos(x) * std::sin(y)
                                                         : 0);
    };
    Flow<double> flow({n, 5 * n}, viscosity * cells, 1);
    assign(flow, drift, [&](int c, const Vector& position) { return exact(c, position, 0); });
    for (Index count = 0; count < n; ++count) step(flow, duration);

    const Fields<double> at(flow);
    // The pressure is that of the middle of the last stage, and has an arbitrary level.
    const double pressure_time = duration * (1 - 1 / (6 * cells));
    const auto pressure_error = [&](Index i, Index j, Index k) {
        return at(pressure_variable, i, j, k) -
               exact(pressure_variable, node_position(pressure_variable, {i, j, k}), pressure_time);
    };
    std::array<double, 2> errors{};
    for_each_cell(n, {2 * n, 3 * n}, [&](Index i, Index j, Index k) {
        for (const int c : {0, 1, 2}) {
            errors[0] =
                worse(errors[0], std::abs(at(c, i, j, k) - exact(c, node_position(c, {i, j, k}), duration)));
        }
        errors[1] = worse(errors[1], std::abs(pressure_error(i, j, k) - pressure_error(0, 0, 2 * n)));
    });
    return errors;
}

}  // namespace

TEST_CASE("the Taylor-Green vortex converges at second order in each plane") {
    const int axis = GENERATE(0, 1, 2);
    const auto coarse = taylor_green_errors(16, axis, (axis + 1) % 3);
    const auto fine = taylor_green_errors(32, axis, (axis + 1) % 3);
    CAPTURE(axis, coarse, fine);
    CHECK_THAT(std::log2(coarse[0] / fine[0]), WithinAbs(2, 0.1));
    CHECK(std::log2(coarse[1] / fine[1]) > 1.6);
    CHECK(fine[0] < 0.01);
}

TEST_CASE("both Runge-Kutta schemes are of third order") {
    const Stages stages = GENERATE(as<Stages>(), wray_stages, heun_stages);
    const auto run = [&](int steps) {
        Flow<double> flow({8, 40}, 0.05, 1);
        assign(flow, {}, [](int c, const Vector& x) {
            return std::sin(pi * x[(c + 1) % 3] / 4) * std::exp(-std::pow((x[2] - 20) / 3, 2));
        });
        for (int count = 0; count < steps; ++count) step(flow, 2.0 / steps, stages);
        return Fields<double>(flow);
    };
    const auto distance = [](const Fields<double>& a, const Fields<double>& b) {
        double largest = 0;
        for_each_cell(8, {10, 30}, [&](Index i, Index j, Index k) {
            largest = worse(largest, std::abs(a(0, i, j, k) - b(0, i, j, k)));
        });
        return largest;
    };
    CHECK_THAT(std::log2(distance(run(8), run(16)) / distance(run(16), run(32))), WithinAbs(3, 0.15));
}

TEST_CASE("a step leaves the divergence at round-off, for every radix and any padding") {
    const Index n = GENERATE(6, 16, 20, 42, 54, 64, 70, 80, 96, 128, 192, 256);
    CAPTURE(n);
    CHECK(largest_divergence<double>({n, 11}) < 1e-13);
    CHECK(largest_divergence<float>({n, 11}) < 1e-5);
}

TEST_CASE("the number of threads does not change a bit") {
    const Index n = GENERATE(20, 24, 32);
    const auto run = [&](int threads) {
        Flow<float> flow({n, 23}, 0.05, threads);
        assign_noise(flow);
        // More stages than a thin slab has planes, so that each plane has been in every place.
        for (int count = 0; count < 3; ++count) {
            flow.change_frame({0.01, 0, -0.02});
            step(flow, 0.2);
        }
        return Fields<float>(flow).values();
    };
    const int threads = GENERATE(2, 3, 64);
    CHECK((run(threads) == run(1)));
}

TEST_CASE("a disturbance leaves through the outflow") {
    const Grid grid{16, 32};
    Flow<float> flow(grid, 0.002, 1);
    assign(flow, {0, 0, 1}, [](int c, const Vector& x) {
        return c == 2 ? 1 : 0.1 * std::sin(pi * x[1 - c] / 8) * std::exp(-std::pow((x[2] - 16) / 5, 2));
    });
    for (int count = 0; count < 100; ++count) step(flow, 0.4);
    const Fields<float> at(flow);
    double largest = 0;
    for_each_cell(grid.n, {0, grid.nz},
                  [&](Index i, Index j, Index k) { largest = worse(largest, std::abs(at(0, i, j, k))); });
    CHECK(largest < 0.01);
}

TEST_CASE("the paper's grids are sizes of the transform") {
    CHECK(nearest_fft_size(5.34 * 15) == 80);
    CHECK(nearest_fft_size(5.34 * 18) == 96);
    CHECK(nearest_fft_size(5.34 * 24) == 128);
    CHECK(nearest_fft_size(5.34 * 36) == 192);
    CHECK(nearest_fft_size(5.34 * 48) == 256);
    for (int resolution = 8; resolution <= 128; ++resolution) {
        CHECK_THAT(static_cast<double>(nearest_fft_size(5.34 * resolution)),
                   WithinRel(5.34 * resolution, 0.06));
    }
}

TEST_CASE("a checkpoint of the release continues the same flow, whatever its width of vector") {
    for (const char* name : {"sse2-single.h5", "avx2-single.h5", "avx512-single.h5"}) {
        CAPTURE(name);
        CHECK(error_after_resuming<float>(18, name) < 1e-5);
    }
    for (const char* name : {"sse2-double.h5", "avx512-double.h5"}) {
        CAPTURE(name);
        CHECK(error_after_resuming<double>(10, name) < 1e-13);
    }
    CHECK_THROWS_WITH(error_after_resuming<double>(18, "avx2-single.h5"),
                      Contains("another grid or precision"));
}
