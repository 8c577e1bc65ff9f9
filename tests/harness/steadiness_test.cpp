// When a record is long enough for a verdict: real codes' records, and ones whose end is known.
#include <fmt/core.h>

#include "harness/judging.hpp"

using namespace spherebench;
using namespace spherebench::testing;

namespace steadiness {
namespace {

using metrics::History;
using metrics::Vec3;

History falling(double duration, const std::function<double(double)>& speed, double step = 0.02) {
    return record(duration, step, [&](double t) { return Motion{{0, 0, -speed(t)}}; });
}

History held(double duration, const std::function<Vec3(double)>& force, double step = 0.02) {
    const History path = record(duration, step, [&](double t) { return Motion{force(t)}; });
    return {.time = path.time, .force = path.velocity};
}

Outcome check_real(const Scratch& scratch, const std::string& file, const std::string& flags) {
    std::vector<std::string> words = split("check " + flags + " --json", ' ');
    words.insert(words.begin() + 1, sample("real/" + file));
    return run_program(scratch, words);
}

}  // namespace

TEST_CASE("waLBerla's rippling case A passes wherever it is cut, and fails a limit that it plainly misses") {
    const History whole = evidence_in(sample("real/walberla-A-15")).histories.front();
    for (int end = 21; end <= 30; ++end) {
        const History part = slice(whole, {0, static_cast<double>(end)});
        const Judged run("A", {part});
        CAPTURE(end, run.text);
        CHECK(run.outcome() == "pass");
        CHECK_THAT(run.measured.at("u_pV"), WithinAbs(-1.2265, 0.003));
        CHECK(Judged(criteria_of("A", "strict"), {.histories = {part}}).outcome() == "fail");
    }
}

TEST_CASE("a value that is far less certain than the limit on its drift is not blessed") {
    const Scratch scratch;
    const Outcome checked = check_real(scratch, "walberla-A-15", "--case A --out out");
    REQUIRE(checked.status == 0);
    CHECK(checked.run().at("uncertainty").at("u_pV").number() > 0.002);
    const Outcome refused = run_program(scratch, {"bless", "out", "--to", "b.json"});
    CHECK(refused.status == 2);
    CHECK_THAT(refused.err, Contains("u_pV is uncertain"));
    REQUIRE(run_program(scratch, {"bless", "out", "--to", "b.json", "--drift", "0.005"}).status == 0);
    CHECK_THAT(contents(scratch / "b.json"), !Contains("uncertainty"));
    CHECK(check_real(scratch, "walberla-A-15", "--case A --baseline b.json").status == 0);
}

TEST_CASE("the records of a lattice code and of Gerris are steady, for all their round-off and ringing") {
    const std::string g30 = "--case custom --viscosity 0.03 --galileo 30 --density-ratio 2.5 --time-step 1";
    for (const auto& [file, cells] :
         {std::pair{"lattice-g30-ibb-11.txt", "11"}, {"lattice-g30-psm-8.txt", "8"}})
        CHECK(check_real(Scratch(), file, g30 + " --diameter " + cells).run().at("regime").string() ==
              "steady-vertical");
    const Outcome lattice =
        check_real(Scratch(), "lattice-fixed100-ibb-6.txt",
                   "--case fixed-100 --diameter 6 --viscosity 0.008 --inflow 0.133333 --time-step 1");
    CHECK(lattice.run().at("regime").string() == "axisymmetric");
    CHECK(status_of(lattice.run(), "C_D") == "fail");
    for (const std::string until : {"21", "25", "30"}) {
        const Outcome gerris =
            check_real(Scratch(), "gerris-force-12.txt", "--case fixed-100 --until " + until);
        CHECK(gerris.status == 0);
        CHECK_THAT(measured(gerris.run(), "C_D"), WithinAbs(1.1031, 0.001));
    }
}

TEST_CASE("a record is judged once more time cannot change the verdict") {
    const auto judged = [](const std::string& name, double factor, double duration) {
        return Judged(name,
                      {falling(duration, [&](double t) { return factor * 1.285 * (1 - std::exp(-t / 6)); })});
    };
    CHECK(judged("A", 0.8, 22).failed == std::vector<std::string>{"u_pV"});
    CHECK(judged("C", 0.8, 22).failed == std::vector<std::string>{"u_pV_mean"});
    CHECK(judged("A", 1, 22).outcome() == "inconclusive");
    const Judged early = judged("A", 1, 32);
    CHECK(early.outcome() == "pass");
    CHECK_THAT(early.measured.at("u_pV"), WithinAbs(-1.285, 1e-4));
    // These two end on either side of the limit, and the first passes through it.
    CHECK(judged("A", 1.065, 32).outcome() == "inconclusive");
    CHECK(judged("A", 1.065, 70).outcome() == "fail");
    CHECK(judged("A", 1.06, 70).outcome() == "pass");
    // The path may yet turn aside.
    CHECK(judged("B", 1.05, 32).outcome() == "inconclusive");
}

TEST_CASE("advice on more time is right to a factor of two") {
    const double lag = GENERATE(8, 20, 60);
    const double factor = GENERATE(1.0, 0.95);
    const auto judged = [&](double duration) {
        return Judged(
            "A", {falling(
                     duration, [&](double t) { return factor * 1.285 * (1 - std::exp(-t / lag)); }, 0.1)});
    };
    const double more = judged(3 * lag).transient.at("more_time");
    CAPTURE(lag, factor, more);
    CHECK(judged(3 * lag + more / 2).outcome() == "inconclusive");
    CHECK(judged(3 * lag + 2 * more).outcome() == "pass");
}

TEST_CASE("a drift that does not slow gets no verdict and no estimate of time") {
    const Judged run("A", {falling(GENERATE(30, 100), [](double t) { return 1.27 + 1e-4 * t; })});
    CHECK(run.outcome() == "inconclusive");
    CHECK_FALSE(run.transient.contains("more_time"));
    CHECK_THAT(run.text, !Contains("more time units"));
}

TEST_CASE("the shortest record is the one that the message names") {
    const auto drag = [](double) { return Vec3{0, 0, 1.09}; };
    CHECK_THAT(Judged("fixed-100", {held(11, drag)}).text, Contains("at least 12."));
    CHECK(Judged("fixed-100", {held(12, drag)}).outcome() == "pass");
    CHECK_THAT(Judged("A", {falling(19, [](double) { return 1.285; })}).text, Contains("at least 20."));
    CHECK(Judged("A", {falling(20, [](double) { return 1.285; })}).outcome() == "pass");
}

TEST_CASE("a heavy sphere that still accelerates is not steady") {
    const auto regime = [](double duration) {
        return metrics::assess(falling(
                                   duration, [](double t) { return 1.14 * std::tanh(t / 4000); }, 2))
            .regime;
    };
    CHECK(regime(9500) == metrics::Regime::transient);
    CHECK(regime(13000) == metrics::Regime::transient);
    CHECK(regime(20000) == metrics::Regime::steady_vertical);
}

TEST_CASE("a lasting swing of the speed passes only as the ripple of a grid") {
    const auto judged = [](double frequency) {
        return Judged("A",
                      {falling(
                          80, [&](double t) { return 1.285 * (1 + 0.03 * wave(frequency, t)); }, 0.005)});
    };
    for (const double frequency : {0.03, 0.1, 0.3, 0.6, 1.0, 2.5}) {
        CAPTURE(frequency);
        CHECK(judged(frequency).outcome() != "pass");
    }
    CHECK(judged(1.285 * 6).outcome() == "pass");
}

TEST_CASE("a cycle may carry a small fast swing, also at one of its harmonics, but not a wide one") {
    const double frequency = GENERATE(4 * 0.071, 1.0);
    const auto assessed = [&](double size) {
        return record(200, 0.05, [&](double t) {
            Motion motion = oblique(t, 1);
            motion.velocity.z += size * wave(frequency, t);
            return motion;
        });
    };
    const Judged small("C", {assessed(0.01)});
    CHECK(small.outcome() == "pass");
    CHECK_THAT(small.measured.at("u_pV_amplitude"), WithinRel(0.008, 0.02));
    CHECK(Judged("C", {assessed(0.04)}).outcome() != "pass");
}

TEST_CASE("a force may ring with sound, but not surge") {
    const double period = GENERATE(0.7, 3.2, 5, 9);
    const auto outcome = [&](double lasting, double dying) {
        return Judged("fixed-100", {held(80,
                                         [&](double t) {
                                             return Vec3{0, 0,
                                                         1.09 * (1 + (lasting + dying * std::exp(-t / 6)) *
                                                                         wave(1 / period, t))};
                                         })})
            .outcome();
    };
    CAPTURE(period);
    CHECK(outcome(0.01, 0) == "pass");
    CHECK(outcome(0.002, 0.3) == "pass");
    CHECK(outcome(0.04, 0) != "pass");
}

TEST_CASE("a lift is measured against the drag") {
    const auto regime = [](Vec3 force) {
        return criteria_of("fixed-100")
            .benchmark.kind->assess({held(30, [&](double) { return force; })}, 1e-3)[0]
            .regime;
    };
    CHECK(regime({0.02, 0, 27}) == metrics::Regime::axisymmetric);
    CHECK(regime({0.02, 0, 1}) == metrics::Regime::steady_lift);
}

TEST_CASE("shedding is seen however long the record is") {
    // In the first, a 144th of the record is one period.
    const History shedding = held(
        GENERATE(1075, 13000),
        [](double t) {
            return Vec3{0.0671 + 0.0142 * wave(0.134, t), 0, 0.6585 + 0.0027 * wave(0.134, t, 0.38)};
        },
        0.25);
    CHECK(Judged("fixed-300", {shedding}).outcome() == "pass");
    CHECK(contains(Judged("fixed-250", {shedding}).failed, "regime"));
}

TEST_CASE("an isolated spike moves no value") {
    History history = right_history("B");
    const double clean = Judged("B", {history}).measured.at("u_pV");
    const std::size_t row = history.size() - GENERATE(8, 20, 50);
    history.velocity[row].z += 0.3;
    history.velocity[row + 1].z -= 0.1;
    history.position.clear();
    const Judged run("B", {history});
    CHECK(run.regime == "steady-oblique");
    CHECK_THAT(run.measured.at("u_pV"), WithinAbs(clean, 1e-6));
}

}  // namespace steadiness
