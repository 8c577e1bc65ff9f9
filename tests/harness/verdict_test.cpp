#include "harness/judging.hpp"
#include "spherebench/harness/judge/checks.hpp"

using namespace spherebench;
using namespace spherebench::testing;
using metrics::History;

namespace {

std::string verdict_of(const std::string& case_name, std::vector<History> histories, double galileo = NAN) {
    const harness::Evidence evidence{.histories = std::move(histories), .set_up = {Free{galileo}}};
    return std::string(name_of(harness::judge_run({}, evidence, criteria_of(case_name)).verdict));
}

History constant(metrics::Vec3 velocity, double spin = 0) {
    return record(100, 0.25, [&](double) { return Motion{velocity, {0, -spin, 0}}; });
}

}  // namespace

TEST_CASE("the paper profile gives the paper's verdicts on its own runs") {
    const std::vector<std::string> rejected{"BC-15", "BC-15h", "BC-18", "BC-18h"};
    REQUIRE(reference::published_runs().size() == 16);
    for (const PublishedRun& run : reference::published_runs()) {
        harness::Criteria criteria = criteria_of(run.case_name);
        criteria.benchmark.physics.clear();
        harness::Measurement measurement{.regime = criteria.reference.value().regime,
                                         .values = run.values,
                                         .absent = {metrics::Data::pressure}};
        if (!run.values.contains("L_r")) measurement.absent.insert(metrics::Data::field);
        measurement.values.merge(metrics::Quantities{{"u_pH", 0}, {"omega_pH", 0}});
        const std::vector<Check> checks = check_quantities(measurement, criteria);
        const bool passes = std::none_of(checks.begin(), checks.end(),
                                         [](const auto& check) { return check.status == Status::fail; });
        CAPTURE(run.name);
        CHECK(passes != contains(rejected, run.name));
    }
}

TEST_CASE("the wrong regime fails, whatever the errors are") {
    CHECK(verdict_of("C", {record(200, 0.25, [](double t) { return oblique(t, 1); })}) == "pass");
    CHECK(verdict_of("C", {constant({0.136, 0, -1.376}, 0.012)}) == "fail");
    CHECK(verdict_of("B", {record(200, 0.25, [](double t) { return oblique(t, 1); })}) == "fail");
    CHECK(verdict_of("A", {constant({0.02, 0, -1.285})}) == "fail");
    CHECK(verdict_of("D", {constant({0, 0, -1.4604})}) == "fail");
    CHECK(verdict_of("D", {autoregressive(2250, 0.25, 0.01, 1)}) == "fail");
    CHECK(verdict_of("D", {autoregressive(2250, 0.25, 15, 1)}) == "fail");
}

TEST_CASE("a dying oscillation never passes case C") {
    const double rate = GENERATE(-0.03, -0.003, -0.0003);
    const double duration = GENERATE(70, 300, 1000);
    CAPTURE(rate, duration);
    CHECK(verdict_of("C", {record(duration, 0.25,
                                  [&](double t) { return oblique(t, std::exp(rate * t)); })}) != "pass");
}

TEST_CASE("an oscillation of the wrong size fails, though its errors are within the limit") {
    CHECK(verdict_of("C", {record(200, 0.25, [](double t) { return oblique(t, 0.3); })}) == "fail");
    CHECK(verdict_of("C", {record(200, 0.25, [](double t) { return oblique(t, 0.5); })}) == "pass");
}

TEST_CASE("right values do not pass with a wrong G, a wrong sign, a NaN or a wrong realization") {
    const History right = constant({0, 0, -1.285});
    CHECK(verdict_of("A", {right}, 145) == "pass");
    CHECK(verdict_of("A", {right}, 147) == "fail");
    CHECK(verdict_of("A", {constant({0, 0, 1.285})}) == "fail");
    CHECK(verdict_of("A", {constant({0, 0, -1.185}), constant({0, 0, -1.385})}) == "fail");
    CHECK(verdict_of("A", {right, constant({0.02, 0, -1.285})}) == "fail");
    CHECK(verdict_of("A", {right, slice(right, {0, 5})}) == "inconclusive");
    History broken = right;
    broken.spin[3].z = NAN;
    CHECK(verdict_of("A", {broken}) == "fail");
}

TEST_CASE("any finite history gets a verdict, and absurd ones never a pass") {
    const unsigned seed = GENERATE(range(0U, 60U));
    std::mt19937 engine(seed);
    std::uniform_real_distribution<double> uniform(-1, 1);
    const double scale = std::pow(10.0, std::array{-300, -5, 1, 300}[seed % 4]);
    const double step = std::pow(10.0, std::array{-9.0, -1.0, 0.2, 0.6, 12.0}[seed % 5]);
    History history = record(step * std::array{1, 25, 900}[seed % 3], step, [&](double) {
        return Motion{scale * metrics::Vec3{uniform(engine), uniform(engine), uniform(engine)}};
    });
    if (seed % 7 == 0) history.time.front() = -1e15;
    CAPTURE(seed);
    CHECK(verdict_of(std::string(1, "ABCD"[seed / 4 % 4]), {history}) != "pass");
}
