// Right records of every case, with what real codes add to them: the verdict must stay.
#include <fmt/core.h>

#include "harness/judging.hpp"

using namespace spherebench;
using namespace spherebench::testing;

namespace ripple {
namespace {

using metrics::History;
using metrics::Vec3;

const std::vector<std::string> cases{"A",       "B",         "C",         "D",         "DS",
                                     "release", "fixed-100", "fixed-250", "fixed-300", "tank-1",
                                     "tank-2",  "tank-3",    "tank-4",    "torque"};

/// The reference's values, after a start like sem's.
History right_force(const std::string& name) {
    const metrics::Quantities values = criteria_of(name).reference.value().values;
    const auto value = [&](const char* key) { return std::fmax(0, values.get(named(key))); };
    History history = record(name == "fixed-100" ? 60 : 200, 0.05, [&](double t) {
        const double grown = 1 / std::sqrt(1 + std::exp(-0.2 * (t - 35)));
        return Motion{{grown * (value("C_L") + value("C_L_amplitude") * wave(value("St"), t)), 0,
                       value("C_D") + 0.17 * std::exp(-t / 3.3) +
                           grown * value("C_D_amplitude") * wave(value("St"), t, 0.38)}};
    });
    return {.time = history.time, .force = history.velocity};
}

History right_record(const std::string& name) {
    if (name.starts_with("fixed")) return right_force(name);
    if (name.starts_with("tank")) {
        const double peak = criteria_of(name).reference.value().values.at(named("u_pV_peak"));
        return record(1 - 6.9 / peak, 0.05, [&](double t) {
            return Motion{{0, 0, peak * std::tanh(t / 1.2)}};
        });
    }
    History history = right_history(name);
    history.position.clear();
    return history;
}

/// Uneven rows of the record, with a grid's ripple, noise, the spikes of restarts, and few digits.
History roughened(const History& right, unsigned seed) {
    std::mt19937 engine(seed);
    const auto between = [&](double low, double high) {
        return std::uniform_real_distribution(low, high)(engine);
    };
    std::normal_distribution<double> normal;
    const bool is_held = !right.force.empty();
    const double step = 0.01 * std::pow(5, between(0, 1));
    const double cells = between(8, 30), ripple = between(0, 0.01), noise = between(0, 0.001);
    const double sound = is_held ? between(0, 0.01) : 0, pitch = 1 / between(1, 3.5);
    const double digit = seed % 2 == 0 ? 1e-4 : 1e-6;
    const double length = right.span().length();
    std::vector<double> restarts{between(0.6, 1) * length, between(0.2, 0.6) * length};
    restarts.resize(seed % 3);

    History rough;
    double travelled = 0;
    double kick = 0;
    for (double t = right.span().start, dt = step; t + 1e-6 < right.span().end; t += dt) {
        const History now = resample(right, {t, t + 1e-6}, 1);
        const double size = std::abs(now.main()[0].z);
        travelled += dt * (is_held ? 1 : size);
        kick = std::abs(kick) > 0.003 ? -kick / 3 : 0;
        if (!restarts.empty() && t - right.span().start > restarts.back()) {
            kick = between(0.01, 0.03);
            restarts.pop_back();
        }
        const double crossing = ripple * (0.7 * wave(cells, travelled) + 0.3 * wave(2 * cells, travelled, 1));
        const auto written = [&](Vec3 value, double share, double along) {
            const auto one = [&](double x, double more) {
                return digit * std::round((x + size * (more + share * noise * normal(engine))) / digit);
            };
            return Vec3{one(value.x, share * crossing / 4), one(value.y, 0), one(value.z, along)};
        };
        rough.time.push_back(t);
        (is_held ? rough.force : rough.velocity)
            .push_back(written(now.main()[0], 1, crossing + kick + sound * wave(pitch, t)));
        if (!now.spin.empty()) rough.spin.push_back(written(now.spin[0], 0.3, 0));
        dt = step * between(0.5, 1.5);
    }
    return rough;
}

/// The number of seeds, from `first` on, whose record does not pass.
int false_alarms(const std::string& name, unsigned first, unsigned count) {
    const History right = right_record(name);
    int alarms = 0;
    for (unsigned seed = first; seed < first + count; ++seed) {
        const Judged run(name, {roughened(right, seed)});
        if (run.outcome() == "pass") continue;
        ++alarms;
        fmt::print("{}, seed {}: {} {} {}\n", name, seed, run.outcome(), join(run.failed), run.text);
    }
    return alarms;
}

}  // namespace

TEST_CASE("ripple, noise, rounding, uneven rows and restarts leave a right record its pass") {
    const std::string name = GENERATE(from_range(cases));
    CAPTURE(name);
    CHECK(false_alarms(name, 0, 6) == 0);
}

TEST_CASE("the same roughness lets no record pass that is a tenth too slow") {
    const std::string name = GENERATE(from_range(cases));
    History wrong = right_record(name);
    for (Vec3& value : wrong.force.empty() ? wrong.velocity : wrong.force) value.z *= 0.9;
    CAPTURE(name);
    CHECK(Judged(name, {roughened(wrong, 2)}).outcome() == "fail");
}

TEST_CASE("the rate of false alarms", "[.][false-alarms]") {
    constexpr unsigned seeds = 100;
    int all = 0;
    for (const std::string& name : cases) all += false_alarms(name, 1000, seeds);
    fmt::print("{} false alarms in {} records\n", all, seeds * cases.size());
    CHECK(all <= 0.01 * seeds * static_cast<double>(cases.size()));
}

}  // namespace ripple
