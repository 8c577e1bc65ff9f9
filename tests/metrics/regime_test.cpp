#include "spherebench/metrics/regime.hpp"

#include "helpers/catch.hpp"
#include "helpers/synthetic.hpp"
#include "spherebench/metrics/oscillation.hpp"
#include "spherebench/metrics/paths/steady.hpp"

using namespace spherebench::metrics;
using namespace spherebench::testing;

namespace {

std::string regime_of(const History& history) {
    return std::string(name_of(assess(history).regime));
}

bool rules_out(const Assessment& assessment, Regime regime) {
    return std::count(assessment.ruled_out.begin(), assessment.ruled_out.end(), regime) > 0;
}

}  // namespace

TEST_CASE("a steady path gives back its values through ripple, noise and uneven sampling") {
    const unsigned seed = GENERATE(range(0U, 30U));
    std::mt19937 engine(seed);
    std::uniform_real_distribution<double> uniform;
    std::normal_distribution<double> noise(0, 1e-3 * uniform(engine));
    const double sideways = seed % 3 == 0 ? 0 : 0.05 + 0.15 * uniform(engine);
    const double ripple = 0.01 * uniform(engine);
    const double ripple_frequency = 0.6 + 4 * uniform(engine);
    const auto motion = [&](double t) {
        const double start = 1 - std::exp(-t / 4);
        const auto rough = [&](double phase) {
            return ripple * wave(ripple_frequency, t, phase) + noise(engine);
        };
        return Motion{{sideways * start + rough(0), rough(1), -1.3 * start + rough(2)},
                      {rough(3), sideways / 10 + rough(4), 0}};
    };
    const History history = turned(record(120, 0.04, motion, 0.4, seed), seed);
    const Assessment assessment = assess(history);
    CAPTURE(seed, ripple, ripple_frequency, assessment.trend, assessment.rate);
    REQUIRE(assessment.regime == (sideways > 0 ? Regime::steady_oblique : Regime::steady_vertical));
    const SteadyValues values = measure_steady(history, assessment.window);
    CHECK_THAT(values.u_pV, WithinAbs(-1.3, 2e-4));
    CHECK_THAT(values.u_pH, WithinAbs(sideways, 3e-4));
    CHECK_THAT(values.omega_pH, WithinAbs(sideways / 10, 3e-4));
}

TEST_CASE("a slow ripple is averaged out, and not taken for the path's oscillation") {
    const double frequency = GENERATE(0.03, 0.07, 0.147, 0.4);
    const History history = record(200, 0.1, [&](double t) {
        return Motion{{0.12 + 1e-3 * wave(frequency, t), 0, -1.3 + 5e-4 * wave(frequency, t, 1)}};
    });
    CAPTURE(frequency);
    CHECK(regime_of(history) == "steady-oblique");
}

TEST_CASE("a beat that swells within the ripple is ripple, but on a smooth path it is growth") {
    const auto path = [](double ripple) {
        return record(200, 0.05, [=](double t) {
            const double swell = 1e-4 * std::exp(0.02 * (t - 200)) * wave(0.12, t);
            return Motion{{0.18 + swell, 0, -1.25}, {0, 0.1 + ripple * wave(0.9, t), 0}};
        });
    };
    CHECK(regime_of(path(3e-4)) == "steady-oblique");
    CHECK(assess(path(0)).trend == Trend::growing_oscillation);
}

TEST_CASE("a path is settled only once its fitted remaining change is small") {
    const double rate = GENERATE(0.01, 0.03, 0.1);
    const double left = GENERATE(4e-4, 4e-3);
    const History history = record(60, 0.1, [&](double t) {
        return Motion{{0, 0, -1.3 + left * std::exp(-rate * (t - 60))}};
    });
    const Assessment assessment = assess(history);
    CAPTURE(rate, left);
    CHECK(is_steady(assessment.regime) == (left < 1.3e-3));
    if (left > 1.3e-3) CHECK_THAT(assessment.rate, WithinRel(-rate, 0.02));
}

TEST_CASE("a sideways runaway is never steady, once it is larger than round-off") {
    const double size = GENERATE(1e-4, 5e-3, 0.03);
    const double rate = GENERATE(0.003, 0.05, 0.3);
    const History history = record(100, 0.1, [&](double t) {
        return Motion{{size * std::exp(rate * (t - 100)), 0, -1.285}};
    });
    const Assessment assessment = assess(history);
    CAPTURE(size, rate);
    CHECK(assessment.trend == Trend::sideways_growth);
    CHECK_THAT(assessment.rate, WithinRel(rate, 0.05));
    CHECK(rules_out(assessment, Regime::steady_vertical));
    CHECK(regime_of(record(100, 0.1, [&](double t) {
              return Motion{{1e-6 * std::exp(rate * (t - 100)), 0, -1.285}};
          })) == "steady-vertical");
}

TEST_CASE("what only averages to a steady path is not steady") {
    const auto steady_with = [](const std::function<Vec3(double)>& extra) {
        return is_steady(assess(record(150, 0.05, [&](double t) {
                             return Motion{Vec3{0, 0, -1.3} + extra(t)};
                         })).regime);
    };
    CHECK(steady_with([](double) { return Vec3{}; }));
    CHECK_FALSE(steady_with([](double t) {
        return Vec3{0.12 * wave(0.01, t), 0.12 * wave(0.01, t, std::numbers::pi / 2), 0};
    }));
    CHECK_FALSE(steady_with([](double t) { return Vec3{0, 0, 0.3 * wave(10, t, 1)}; }));
    CHECK_FALSE(steady_with([](double t) { return Vec3{0, 0, 0.02 * wave(0.07, t)}; }));
    CHECK_FALSE(steady_with([](double t) { return Vec3{0, 0, 0.2 * std::exp(3 * (t - 150))}; }));
    CHECK_FALSE(steady_with([](double t) { return Vec3{0, 0, t > 140 ? 0.02 : 0}; }));
    CHECK_FALSE(steady_with([](double t) {
        return Vec3{0.12 + 1e-4 * std::exp(0.02 * (t - 150)) * wave(0.07, t), 0, 0};
    }));
}

TEST_CASE("too short or too sparse a record has no regime") {
    const auto constant = [](double) { return Motion{{0, 0, -1.285}}; };
    CHECK(assess(record(20, 0.5, constant)).regime == Regime::steady_vertical);
    CHECK(assess(record(15, 0.5, constant)).trend == Trend::too_short);
    CHECK(assess(record(0, 1, constant)).trend == Trend::too_short);
    CHECK(assess(record(200, 100, constant)).trend == Trend::too_sparse);
    CHECK(assess(record(1400, 14, constant)).trend == Trend::too_sparse);
    CHECK(assess(record(45, 0.25, [](double t) { return oblique(t, 1); })).trend == Trend::few_periods);
    CHECK(regime_of(record(58, 0.25, [](double t) { return oblique(t, 1); })) == "oscillating-oblique");
}

TEST_CASE("an anharmonic oscillation gives back its mean, amplitude and frequency") {
    const unsigned seed = GENERATE(range(0U, 30U));
    std::mt19937 engine(seed);
    std::uniform_real_distribution<double> uniform;
    const double frequency = 0.04 + 0.14 * uniform(engine);
    const double size = 0.01 + 0.04 * uniform(engine);
    const double phase = 6 * uniform(engine);
    const auto shape = [&](double t) {
        return wave(frequency, t) + 0.3 * wave(2 * frequency, t, phase) + 0.1 * wave(3 * frequency, t);
    };
    std::vector<double> period(5000);
    for (int i = 0; i < 5000; ++i) period[i] = shape(i / (5000 * frequency));
    const auto [low, high] = std::minmax_element(period.begin(), period.end());

    std::normal_distribution<double> noise(0, 1e-3 * uniform(engine));
    const double ripple = 3e-3 * uniform(engine);
    const double ripple_frequency = 1.5 + 2 * uniform(engine);
    const auto motion = [&](double t) {
        const auto rough = [&] { return ripple * wave(ripple_frequency, t) + noise(engine); };
        return Motion{
            {0.136 + size * shape(t) + rough(), rough(), -1.376 + size / 4 * shape(t + 2) + rough()},
            {0, 0.02 + size / 5 * shape(t), 0}};
    };
    const History history = turned(record(200 + 200 * uniform(engine), 0.1, motion, 0.45, seed), seed);
    const Assessment assessment = assess(history);
    CAPTURE(seed, frequency, size, assessment.trend, assessment.rate);
    REQUIRE(assessment.regime == Regime::oscillating_oblique);
    CHECK_THAT(assessment.frequency, WithinRel(frequency, 2e-3));
    const Cycle cycle = measure_cycle(history, assessment.window, assessment.frequency);
    CHECK_THAT(cycle.u_pH.mean, WithinAbs(0.136 + size * (*high + *low) / 2, 5e-4));
    CHECK_THAT(cycle.u_pH.amplitude, WithinAbs(size * (*high - *low) / 2, 5e-4));
    CHECK_THAT(cycle.u_pV.mean, WithinAbs(-1.376 + size * (*high + *low) / 8, 5e-4));
    CHECK_THAT(cycle.u_pV.amplitude, WithinAbs(size * (*high - *low) / 8, 5e-4));
    CHECK_THAT(cycle.omega_pH.amplitude, WithinAbs(size * (*high - *low) / 10, 1e-4));
}

TEST_CASE("a zigzag's frequency is that of the signed velocity") {
    const History history =
        turned(record(200, 0.1,
                      [](double t) {
                          return Motion{{0.05 * wave(0.147, t), 0, -1.47 + 0.002 * wave(0.294, t)},
                                        {0, 0.01 * wave(0.147, t, 1), 0}};
                      }),
               2);
    const Assessment assessment = assess(history);
    REQUIRE(assessment.regime == Regime::zigzag);
    CHECK_THAT(assessment.frequency, WithinRel(0.147, 1e-4));
    const Cycle cycle = measure_cycle(history, assessment.window, assessment.frequency);
    CHECK_THAT(cycle.u_pH.mean, WithinAbs(0.025, 1e-4));
    CHECK_THAT(cycle.u_pH.amplitude, WithinAbs(0.025, 1e-4));
}

TEST_CASE("an oscillation that dies or grows is no regime, however slowly it does") {
    const double rate = GENERATE(-0.02, -0.005, -0.001, -0.0002, 0.0002, 0.005);
    const double duration = GENERATE(60, 150, 600, 1500);
    const Assessment assessment = assess(record(duration, 0.25, [&](double t) {
        return oblique(t, std::exp(rate * (t - (rate > 0 ? duration : 0))));
    }));
    CAPTURE(rate, duration, assessment.regime, assessment.trend);
    if (rate * duration < -2.5) {
        CHECK(
            (assessment.regime == Regime::steady_oblique || assessment.trend == Trend::decaying_oscillation));
    } else {
        CHECK(assessment.regime == Regime::transient);
        CHECK_THAT(assessment.rate, WithinRel(rate, 0.05));
    }
}

TEST_CASE("a dying oscillation is told from one that decays towards a limit cycle") {
    const Assessment dying =
        assess(record(200, 0.25, [](double t) { return oblique(t, std::exp(-0.005 * t)); }));
    CHECK(rules_out(dying, Regime::oscillating_oblique));
    // The solution of Landau's equation that starts at three times its final amplitude.
    const auto landau = [](double t) { return oblique(t, 1 / std::sqrt(1 - 8.0 / 9 * std::exp(-0.01 * t))); };
    const Assessment early = assess(record(200, 0.25, landau));
    CHECK(early.trend == Trend::decaying_oscillation);
    CHECK(early.ruled_out.empty());
    CHECK(regime_of(record(600, 0.25, landau)) == "oscillating-oblique");
}

TEST_CASE("chaos needs 500 time units of irregular motion that stays correlated") {
    const unsigned seed = GENERATE(range(0U, 8U));
    CAPTURE(seed);
    CHECK(regime_of(autoregressive(700, 0.25, 15, seed)) == "chaotic");
    CHECK(regime_of(autoregressive(700, 0.25, 0.01, seed)) == "noise");
    CHECK(regime_of(autoregressive(700, 0.25, 1, seed)) == "noise");
    CHECK(regime_of(autoregressive(100, 0.25, 0.01, seed)) == "noise");
    CHECK(assess(autoregressive(120, 0.25, 1, seed)).trend != Trend::irregular);
    const std::vector halves{autoregressive(300, 0.25, 8, seed), autoregressive(300, 0.25, 8, seed + 100)};
    const Assessment half = assess(halves[0]);
    CHECK(half.trend == Trend::irregular);
    CHECK_THAT(half.more_time, WithinAbs(200, 20));
    CHECK(assess(halves)[1].regime == Regime::chaotic);
}

TEST_CASE("a helix and a sum of two oscillations are not chaos") {
    const double second = GENERATE(0.0, 0.03);
    const History history = record(1500, 0.25, [&](double t) {
        const double extra = second * wave(0.153, t);
        return Motion{{0.12 * wave(0.0087, t) + extra, 0.12 * wave(0.0087, t, std::numbers::pi / 2),
                       -1.46 + 0.012 * wave(0.077, t)}};
    });
    CHECK(regime_of(history) == "quasi-periodic");
}
