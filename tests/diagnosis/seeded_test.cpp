#include <fmt/core.h>

#include <random>

#include "harness/judging.hpp"
#include "spherebench/metrics/paths/fall_family.hpp"
#include "spherebench/reference/stored_falls.hpp"

namespace spherebench::testing {
namespace {

const metrics::FallFamily& stored_family() {
    static const metrics::FallFamily family = [] {
        std::vector<metrics::KnownFall> falls;
        for (const Reference& one : reference::stored_falls()) {
            metrics::Signal fall{one.curves[0].columns[0], one.curves[0].columns[1]};
            for (double& speed : fall.value) speed = std::abs(speed);
            falls.push_back({fall, one.set_up.inertia().value, one.set_up.density_ratio()});
        }
        return metrics::FallFamily(falls);
    }();
    return family;
}

/// Draws records of `release`. The distributions of <random> differ between libraries, so it uses none.
struct Records {
    std::mt19937 engine{27};

    double uniform(double low, double high) {
        return low + (high - low) * static_cast<double>(engine()) / 0x1p32;
    }

    /// With these factors on the inputs; and with noise and a grid's ripple, each up to `noise` of the speed.
    Diagnosis diagnose(const std::map<std::string, double>& factors, double noise, double end) {
        const auto of = [&](const char* input) { return factors.contains(input) ? factors.at(input) : 1; };
        const double unit = std::sqrt(of("weight")) / of("diameter");
        const double scatter = uniform(0, noise) * std::sqrt(3), ripple = uniform(0, noise),
                     period = uniform(0.1, 0.6);
        metrics::History history = record(end, 0.05, [](double) { return Motion{}; });
        std::vector<double> times = history.time;
        for (double& time : times) time *= unit / of("diameter") / of("clock");
        const std::vector<double> speeds =
            stored_family().speeds(49.14 * std::sqrt(of("weight")) / of("viscosity"),
                                   2.56 * of("mass") / std::pow(of("diameter"), 3), times);
        for (std::size_t row = 0; row < times.size(); ++row) {
            history.velocity[row].z =
                -unit * speeds[row] *
                (1 + uniform(-scatter, scatter) + ripple * std::sin(6.283 * history.time[row] / period));
        }
        return Judged("release", {history}).diagnosis;
    }

    /// A cause with a factor of 1.1 to 2, or its inverse. Every other record has a coarse wall too.
    std::pair<std::string, std::map<std::string, double>> bug(int index) {
        const std::string cause =
            std::array{"diameter", "viscosity", "mass", "weight", "clock"}.at(index % 5);
        std::map<std::string, double> factors{{"diameter", index % 2 == 0 ? 1 : uniform(1, 1.08)}};
        const double size = cause == "diameter" ? uniform(0.03, 0.3) : uniform(std::log(1.1), std::log(2));
        factors[cause] = std::exp(uniform(0, 1) < 0.5 ? size : -size);
        return {cause, factors};
    }
};

}  // namespace

TEST_CASE("in noisy records the true cause is first, or among the alternatives") {
    Records records;
    int first = 0, listed = 0;
    for (int i = 0; i < 100; ++i) {
        const auto [cause, factors] = records.bug(i);
        const Diagnosis found = records.diagnose(factors, 0.01, i % 3 == 0 ? 8 : 20);
        first += found.cause == cause ? 1 : 0;
        if (found.cause == cause || contains(found.alternatives, cause)) {
            ++listed;
        } else {
            WARN(cause << " " << factors.at(cause) << ": " << found.sentence);
        }
    }
    fmt::print("Of 100 noisy records, the true cause is first in {} and listed in {}.\n", first, listed);
    CHECK(listed >= 95);
    CHECK(first >= 80);
}

TEST_CASE("in smooth records the true cause is first, with its factor within 2%") {
    Records records;
    for (int i = 0; i < 40; ++i) {
        const auto [cause, factors] = records.bug(i);
        const Diagnosis found = records.diagnose(factors, 0, 20);
        INFO(cause << " " << factors.at(cause) << ": " << found.sentence);
        REQUIRE(found.cause == cause);
        CHECK_THAT(found.factors.at(cause), WithinRel(factors.at(cause), 0.02));
        CHECK_THAT(found.factors.at("diameter"), WithinRel(factors.at("diameter"), 0.02));
    }
}

TEST_CASE("no right record is accused, and a coarse wall is only a diameter") {
    Records records;
    for (int i = 0; i < 100; ++i) CHECK(records.diagnose({}, 0.01, i % 3 == 0 ? 8 : 20).cause.empty());
    for (int i = 0; i < 30; ++i)
        CHECK(records.diagnose({{"diameter", records.uniform(1.02, 1.1)}}, 0.01, 20).cause == "diameter");
}

TEST_CASE("a short record lists the causes that it cannot separate") {
    const Diagnosis found = Records().diagnose({{"mass", 1.3}}, 0.01, 2);
    CHECK((found.cause == "mass" || contains(found.alternatives, "mass")));
    CHECK_FALSE(found.alternatives.empty());
    CHECK_THAT(found.sentence, Contains("until the speed is steady"));
}

TEST_CASE("known slips are named") {
    const auto [input, factor, words] = GENERATE(table<std::string, double, std::string>({
        {"mass", 1.56 / 2.56, "the density ratio minus 1"},
        {"weight", 2.56 / 1.56, "the buoyancy is missing"},
        {"mass", 0.125, "the radius for the diameter"},
        {"diameter", 2, "the diameter is taken for the radius"},
        {"diameter", 0.5, "the radius is taken for the diameter"},
        {"viscosity", 1000, "the dynamic viscosity"},
    }));
    const Diagnosis found = Records().diagnose({{input, factor}}, 0, 20);
    CHECK(found.cause == input);
    CHECK_THAT(found.sentence, Contains(words));
}

TEST_CASE("a fall that no input explains gets no cause") {
    const Judged judged("release", {record(20, 0.05, [](double t) {
                            return Motion{{0, 0, -0.88 * std::tanh(t / 4) * (1 + 0.15 * std::sin(t / 2))}};
                        })});
    CHECK(judged.outcome() == "fail");
    CHECK(judged.diagnosis.cause.empty());
    CHECK(judged.diagnosis.factors.empty());
    CHECK(judged.diagnosis.unexplained > 0.02);
}

}  // namespace spherebench::testing
