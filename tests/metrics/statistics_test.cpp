#include "spherebench/metrics/statistics.hpp"

#include "helpers/catch.hpp"
#include "helpers/synthetic.hpp"
#include "spherebench/metrics/signals/correlation.hpp"

using namespace spherebench::metrics;
using namespace spherebench::testing;

TEST_CASE("an autoregressive process gives its rms, its correlation and a Gaussian density") {
    const Statistics statistics =
        measure_statistics({autoregressive(20000, 0.5, 4, 1), autoregressive(20000, 0.5, 4, 2)});
    const std::array expected{0.0087, 0.0854, 0.0013, 0.0067};
    for (std::size_t i = 0; i < 4; ++i) {
        CHECK_THAT(statistics.fluctuations[i].rms.value, WithinRel(expected[i], 0.03));
        const Signal& correlation = statistics.fluctuations[i].autocorrelation;
        for (const std::size_t k : {16, 32, 64, 128}) {
            CHECK_THAT(correlation.value[k], WithinAbs(std::exp(-correlation.time[k] / 4), 0.05));
        }
        const Curve& pdf = *find_curve(statistics.curves, "pdf");
        for (std::size_t row = 0; row < pdf.rows(); ++row) {
            const double gauss =
                std::exp(-std::pow(pdf.columns[0][row], 2) / 2) / std::sqrt(2 * std::numbers::pi);
            CHECK_THAT(pdf.columns[i + 1][row], WithinAbs(gauss, 0.02));
        }
    }
}

TEST_CASE("the uncertainty covers the true value about as often as its 95% claims") {
    constexpr int trials = 200;
    int means = 0;
    int sizes = 0;
    for (unsigned seed = 0; seed < trials; ++seed) {
        const Statistics statistics = measure_statistics({autoregressive(600, 1, 3, seed)});
        const Estimate rms = statistics.fluctuations[1].rms;
        means += std::abs(statistics.u_pV_mean.value + 1.4604) < statistics.u_pV_mean.uncertainty ? 1 : 0;
        sizes += std::abs(rms.value - 0.0854) < rms.uncertainty ? 1 : 0;
    }
    // 190 of 200, with a standard deviation of 3.
    CHECK((means >= 180 && means <= 198));
    CHECK((sizes >= 180 && sizes <= 198));
}

TEST_CASE("turning the horizontal axes changes no statistic") {
    const History history = autoregressive(600, 0.5, 20, 3);
    const Statistics usual = measure_statistics({history});
    const Statistics other = measure_statistics({turned(history, GENERATE(0.4, 2.0))});
    for (std::size_t i = 0; i < 4; ++i) {
        CHECK_THAT(other.fluctuations[i].rms.value, WithinRel(usual.fluctuations[i].rms.value, 1e-10));
        CHECK_THAT(other.fluctuations[i].rms.uncertainty,
                   WithinRel(usual.fluctuations[i].rms.uncertainty, 1e-8));
    }
    for (std::size_t c = 0; c < 2; ++c) {
        const std::vector<CurveDifference> differences = compare(other.curves[c], usual.curves[c]);
        REQUIRE(differences.size() == 4);
        for (const CurveDifference& difference : differences) CHECK(difference.largest < 1e-6);
    }
}

TEST_CASE("unevenly spaced rows are weighted by the time that they stand for") {
    History history = record(1300, 0.1, [](double t) { return Motion{{0, 0, wave(1 / 13.0, t)}}; });
    History uneven;
    for (std::size_t row = 0; row < history.size(); ++row) {
        if (history.velocity[row].z < 0 && row % 3 != 0) continue;
        uneven.time.push_back(history.time[row]);
        uneven.velocity.push_back(history.velocity[row]);
    }
    const Statistics statistics = measure_statistics({uneven});
    CHECK_THAT(statistics.u_pV_mean.value, WithinAbs(0, 2e-3));
    CHECK_THAT(statistics.fluctuations[0].rms.value, WithinRel(std::sqrt(0.5), 2e-3));
    CHECK_THAT(first_zero(statistics.fluctuations[0].autocorrelation), WithinRel(13.0 / 4, 0.01));
    CHECK_THAT(main_period(statistics.fluctuations[0].autocorrelation), WithinRel(13, 0.01));
}

TEST_CASE("no lag spans two realizations") {
    const auto constant = [](double speed) {
        return record(100, 0.5, [=](double) { return Motion{{0, 0, speed}}; });
    };
    const Signal correlation =
        measure_statistics({constant(1), constant(-1)}).fluctuations[0].autocorrelation;
    CHECK_THAT(correlation.value.back(), WithinAbs(1, 1e-9));
}
