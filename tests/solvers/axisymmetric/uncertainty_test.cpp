#include <fmt/core.h>

#include <random>

#include "solvers/axisymmetric/runs.hpp"

using namespace spherebench;
using namespace spherebench::testing;

namespace {

/// The set-ups take turns: a fixed sphere and a fall in each open domain, and two falls in each closed one.
protocol::Request seeded_set_up(unsigned seed) {
    std::mt19937 random(seed);
    const auto share = [&] { return static_cast<double>(random()) / std::mt19937::max(); };
    const auto within = [&](double low, double high) { return low * std::pow(high / low, share()); };
    const unsigned kind = seed % 10;
    const double across = within(3, 20);
    protocol::Domain domain{.upstream = within(2, 20), .downstream = within(2, 20), .closed = kind >= 6};
    (kind % 2 == 0 ? domain.width : domain.diameter) = across;
    domain.slip = !domain.closed;
    domain.unbounded = kind == 0 || kind == 3;
    const bool slow = share() < 0.3;
    if (kind < 3) return held(slow ? within(0.01, 10) : within(10, 200), domain);
    const double galileo = slow ? within(0.4, 10) : within(10, 150);
    const double pick = share();
    const double ratio = pick < 0.25 ? 0.95 * share() : pick < 0.8 ? within(1.05, 10) : within(10, 1e5);
    return fall(galileo, ratio, domain,
                domain.closed ? 1e6 : within(5, 40) * (ratio + 0.5) * std::min(1.0, galileo / 18));
}

/// Checks that the change from resolution 5 to 6 covers the error of 6, which a run at `finest` shows.
void check_uncertainty(unsigned seed, int finest) {
    protocol::Request request = seeded_set_up(seed);
    const auto at = [&](int resolution) {
        request.resolution = resolution;
        return Solved(request);
    };
    const Solved usual = at(5);
    const Solved finer = at(6);
    const Solved right = at(finest);
    const auto check = [&](const char* name, double change, double error) {
        fmt::print("seed {}, {}: change {:.1e}, error {:.1e}, ratio {:.2f}\n", seed, name, change, error,
                   error / change);
        CHECK(error <= change);
    };
    if (request.is_fixed()) {
        check("C_D", std::abs(usual.drag_coefficient() / finer.drag_coefficient() - 1),
              std::abs(finer.drag_coefficient() / right.drag_coefficient() - 1));
        // The error of L_r has either sign, so two resolutions can agree by chance.
        constexpr double least_change = 1e-4;
        if (right.bubble() > 0) {
            check("L_r", std::max(least_change, std::abs(usual.bubble() - finer.bubble())),
                  std::abs(finer.bubble() - right.bubble()));
        }
        return;
    }
    double speed = 0;
    double change = 0;
    double error = 0;
    for (const auto& row : right.history) {
        if (row[0] > std::min(usual.end(), finer.end())) break;
        speed = std::max(speed, std::abs(row[6]));
        change = std::max(change, std::abs(usual.w(row[0]) - finer.w(row[0])));
        error = std::max(error, std::abs(finer.w(row[0]) - row[6]));
    }
    check("fall", change / speed, error / speed);
}

}  // namespace

TEST_CASE("one refinement covers the error of a fixed sphere and of a fall") {
    check_uncertainty(GENERATE(1U, 4U), 7);
}

TEST_CASE("one refinement covers the error at twenty seeded set-ups", "[.survey]") {
    check_uncertainty(GENERATE(range(0U, 20U)), 8);
}
