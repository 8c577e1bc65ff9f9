// The release, the fixed sphere and the tank: right records in odd forms, and wrong ones.
#include <fmt/core.h>

#include "harness/judging.hpp"
#include "spherebench/harness/campaign/criteria.hpp"

using namespace spherebench;
using namespace spherebench::testing;

namespace {

using Rows = metrics::History;

/// The independent solver's.
Rows released() {
    return evidence_in(sample("release.csv")).histories.front();
}

template <class Change>
Rows with_speeds(Rows rows, Change change) {
    for (std::size_t row = 0; row < rows.size(); ++row)
        rows.velocity[row] = change(rows.time[row], rows.velocity[row]);
    return rows;
}

Rows with_times(Rows rows, double factor, double shift) {
    for (double& time : rows.time) time = factor * time + shift;
    return rows;
}

/// Johnson and Patel's means, with `swing` times the usual amplitudes. The rows hold the force on the fluid.
Rows force_record(double drag, double lift, double swing, double strouhal = 0.137, double lead = 0.39) {
    Rows rows = record(150, 0.1, [=](double t) {
        const double sideways = (lift + swing * 0.015 * wave(strouhal, t)) * (1 - std::exp(-t / 5));
        return Motion{{-sideways, 0, -(drag + swing * 0.003 * wave(strouhal, t, lead) + std::exp(-t / 3))}};
    });
    rows.spin.clear();
    return rows;
}

Judged judged_force(const std::string& case_name, const Rows& rows) {
    Rows held{.time = rows.time};
    for (const metrics::Vec3 on_fluid : rows.velocity) held.force.push_back(-1 * on_fluid);
    return {case_name, {held}};
}

/// A fall of 8 diameters that brakes in the last one, and then bounces wildly.
Rows tank_record(double peak, double duration) {
    double fallen = 0;
    Rows rows = record(duration, 0.02, [&](double t) {
        const double speed = peak * std::tanh(t / 1.5) * std::min(1.0, 0.2 + std::max(0.0, 8 - fallen));
        fallen += 0.02 * speed;
        return Motion{{0, 0, fallen < 8 ? -speed : wave(25, t, 1)}};
    });
    rows.spin.clear();
    return rows;
}

}  // namespace

TEST_CASE("the independent release passes, whole or in part, and in any usual form") {
    const Judged whole(criteria_of("release", "strict"), {.histories = {released()}});
    CHECK(whole.outcome() == "pass");
    CHECK(whole.missing == std::vector<std::string>{"spin"});
    CHECK_THAT(whole.measured.at(named("u_pV_early")), WithinAbs(-0.2345, 1e-4));

    for (const double end : {1.5, 3.0, 7.0, 12.0, 18.0}) {
        const Judged part("release", {slice(released(), {0, end})});
        CAPTURE(end);
        CHECK(part.outcome() == "pass");
        CHECK(coverage_of(std::vector<RunResult>{part}).skipped == std::vector<std::string>{"G", "u_pV"});
    }
    CHECK(Judged("release", {slice(released(), {0, 0.8})}).outcome() == "inconclusive");
    CHECK(Judged("release", {slice(released(), {3, 9})}).outcome() == "inconclusive");
    CHECK(Judged("release", {with_times(released(), 1, 37)}).outcome() == "pass");
    CHECK(Judged("release", {thin(released(), 0.5)}).outcome() == "pass");
    const auto rippled = [](double t, metrics::Vec3 u) {
        return u + metrics::Vec3{0.002, 0, 0.005 * wave(3.1, t)};
    };
    CHECK(Judged("release", {with_speeds(released(), rippled)}).outcome() == "pass");
    CHECK(Judged(criteria_of("release"), {.histories = {released()}, .has_sideways = false}).outcome() ==
          "pass");
}

TEST_CASE("a release tells wrong inertia from wrong drag") {
    // More mass stretches the time, by the masses with the added one.
    for (const double extra : {1.0, -1.0, 0.5}) {
        const Rows wrong = with_times(released(), (3.06 + extra) / 3.06, 0);
        for (const double end : {2.0, 20.0}) {
            const Judged run("release", {slice(wrong, {0, end})});
            CAPTURE(extra, end);
            REQUIRE(contains(run.failed, "u_pV_early"));
            CHECK_FALSE(contains(run.failed, "u_pV"));
        }
    }
    CHECK_THAT(std::string(named("u_pV_early")->cause), Contains("inertia"));

    const auto failed = [](auto change) {
        return Judged("release", {with_speeds(released(), change)}).failed;
    };
    using metrics::Vec3;
    using Names = std::vector<std::string>;
    CHECK(failed([](double t, Vec3 u) { return (1 - 0.1 * std::tanh(t / 6)) * u; }) ==
          Names{"u_pV", "curve:fall"});
    CHECK(failed([](double t, Vec3 u) { return (std::abs(t - 8) < 2 ? 0.9 : 1) * u; }) ==
          Names{"continuity", "curve:fall"});
    CHECK(failed([](double, Vec3 u) { return Vec3{0.1 * u.z, 0, u.z}; }) == Names{"stray_motion"});
    CHECK(contains(failed([](double, Vec3 u) { return -1 * u; }), "u_pV_early"));
    CHECK(contains(failed([](double t, Vec3 u) { return (t > 15 ? NAN : 1) * u; }), "history"));
}

TEST_CASE("a fixed sphere's force shows the wake's regime, in any plane") {
    for (const double angle : {0.0, 1.0, 4.0}) {
        CHECK(judged_force("fixed-100", turned(force_record(1.09, 0, 0), angle)).outcome() == "pass");
        CHECK(judged_force("fixed-250", turned(force_record(0.70, 0.062, 0), angle)).outcome() == "pass");
        const Judged shedding = judged_force("fixed-300", turned(force_record(0.656, 0.069, 1), angle));
        CHECK(shedding.outcome() == "pass");
        CHECK_THAT(shedding.measured.at(named("St")), WithinRel(0.137, 1e-3));
        CHECK_THAT(shedding.measured.at(named("C_D")), WithinRel(0.656, 1e-3));
        CHECK_THAT(shedding.measured.at(named("C_L_amplitude")), WithinRel(0.015, 0.02));
    }
    std::mt19937 engine(1);
    std::normal_distribution<double> noise(0, 1e-6);
    for (int i = 0; i < 20; ++i) {
        const auto noisy = [&](double, metrics::Vec3 f) {
            return f + metrics::Vec3{noise(engine), noise(engine), noise(engine)};
        };
        CHECK(judged_force("fixed-100", with_speeds(slice(force_record(1.09, 0, 0), {0, 30}), noisy))
                  .outcome() == "pass");
    }
    Rows impulsive = force_record(1.09, 0, 0);
    impulsive.velocity.front().z = -4e4;
    CHECK(judged_force("fixed-100", impulsive).outcome() == "pass");

    const std::vector<std::tuple<std::string, Rows, std::string>> faults{
        {"fixed-100", force_record(0.58, 0, 0), "C_D"},
        {"fixed-100", force_record(-1.09, 0, 0), "C_D"},
        {"fixed-100", force_record(1.09, 0.03, 0), "regime"},
        {"fixed-250", force_record(0.69, 0, 0), "regime"},
        {"fixed-250", force_record(0.70, 0.03, 0), "C_L"},
        {"fixed-250", force_record(0.70, 0.062, 1), "regime"},
        {"fixed-300", force_record(0.656, 0.069, 0), "regime"},
        {"fixed-300", force_record(0.656, 0.069, 0.3), "C_L_amplitude"},
        {"fixed-300", force_record(0.656, 0.069, 1, 0.12), "St"},
        {"fixed-300", force_record(0.656, 0.069, 1, 0.137, 3), "drag_phase"},
    };
    for (const auto& [case_name, rows, check] : faults) {
        const Judged run = judged_force(case_name, rows);
        INFO(case_name << " should fail " << check << ", and fails " << join(run.failed));
        CHECK(contains(run.failed, check));
    }
}

TEST_CASE("a force that still moves does not pass") {
    using metrics::Vec3;
    const Rows steady = force_record(1.09, 0, 0);
    const std::vector<std::function<Vec3(double)>> drifts{
        [](double t) {
            return Vec3{0, 0, 2e-4 * t};
        },
        [](double t) {
            return Vec3{1e-3 * std::exp(0.05 * (t - 150)), 0, 0};
        },
        [](double t) {
            return Vec3{0, 0, 0.03 * wave(0.1, t)};
        },
        [](double t) {
            return Vec3{0, 0, 0.05 * wave(5, t, 1)};
        },
    };
    for (const auto& drift : drifts)
        CHECK(judged_force("fixed-100", with_speeds(steady, [&](double t, Vec3 f) { return f + drift(t); }))
                  .outcome() != "pass");
    CHECK(judged_force("fixed-100", slice(steady, {0, 13})).outcome() == "inconclusive");
    CHECK(judged_force("fixed-100", slice(steady, {0, 30})).outcome() == "pass");
}

TEST_CASE("a fall in a tank is judged by its peak, and not by what follows at the floor") {
    // ten Cate's peak speeds, in m/s, and the fluids' densities.
    const auto [name, speed, density] = GENERATE(table<std::string, double, double>(
        {{"tank-1", 0.036, 970}, {"tank-2", 0.0572, 965}, {"tank-3", 0.0873, 962}, {"tank-4", 0.1222, 960}}));
    const double peak = speed / std::sqrt((1120 / density - 1) * 9.81 * 0.015);
    Rows rows = tank_record(peak, 12 / peak);
    rows.velocity.back().z = NAN;
    const Judged right(criteria_of(name), {.histories = {rows}, .has_sideways = false});
    CHECK(right.outcome() == "pass");
    CHECK_THAT(right.text, Contains("until the floor is near"));
    CHECK_THAT(right.measured.at(named("u_pV_peak")),
               WithinRel(right.reference.values.at(named("u_pV_peak")), 0.002));

    CHECK(Judged(name, {tank_record(1.08 * peak, 12 / peak)}).failed ==
          std::vector<std::string>{"u_pV_peak"});
    CHECK(Judged(name, {tank_record(peak, 4 / peak)}).outcome() == "inconclusive");
    rows.velocity[rows.size() / 4].z = NAN;
    CHECK(Judged(name, {rows}).failed == std::vector<std::string>{"history"});
}

TEST_CASE("sem meets the independent values of the two cheapest rungs, and their baselines gate") {
    const Scratch scratch;
    const Outcome ran = run_program(
        scratch, {"run", "release", "fixed-100", "--threads", "1", "--jobs", "1", "--out", "out", "--json"});
    REQUIRE(ran.status == 0);
    const Rows ours = evidence_in(scratch / "out/release").histories.front();
    for (const auto& [time, speed] :
         {std::pair{0.5, -0.1296}, {1, -0.2345}, {2, -0.4048}, {4, -0.6341}, {8, -0.8171}, {19.9, -0.8815}})
        CHECK_THAT(slice(ours, {time - 1e-6, 20}).velocity.front().z, WithinRel(speed, 0.002));
    CHECK_THAT(measured(ran.run(1), "C_D"), WithinRel(1.0882, 0.002));
    CHECK_THAT(measured(ran.run(1), "L_r"), WithinRel(0.8692, 0.002));
    CHECK(ran.run(1).at("reynolds").number() == 100);
    CHECK(ran.report().at("coverage").at("skipped").items().empty());
    for (const char* plot : {"release-u_pV.svg", "fixed-100-C_D.svg", "fixed-100-cp.svg"})
        CHECK(exists(scratch / "out/plots" / plot));

    for (const std::string name : {"release", "fixed-100"}) {
        REQUIRE(run_program(scratch, {"bless", "out/" + name, "--to", name + ".json"}).status == 0);
        CHECK(run_program(scratch, {"check", "out/" + name, "--case", name, "--baseline", name + ".json"})
                  .status == 0);
    }
    std::string drifted = "t,w\n";
    for (std::size_t row = 0; row < ours.size(); ++row)
        drifted += fmt::format("{},{}\n", ours.time[row], 1.005 * ours.velocity[row].z);
    const Outcome gated =
        run_program(scratch, {"check", scratch.write("drifted.csv", drifted), "--case", "release",
                              "--galileo", "49.14", "--baseline", "release.json", "--json"});
    CHECK(status_of(gated.run(), "u_pV_early") == "pass");
    CHECK(status_of(gated.run(), "drift:u_pV_early") == "fail");
}

TEST_CASE("ibm holds a sphere in a stream, by either scheme, and resumes") {
    const Scratch scratch;
    const std::string scheme = GENERATE("scheme=uhlmann", "scheme=sharp");
    const auto run = [&](const char* duration, const char* out) {
        return run_program(
            scratch,
            {"run",       "fixed", "--reynolds", "20",      "--solver", "ibm",      "--resolution", "8",
             "--set",     scheme,  "--set",      "width=6", "--set",    "length=9", "--duration",   duration,
             "--threads", "1",     "--out",      out,       "--resume", "--json"});
    };
    run("3", "out");
    REQUIRE(run_program(scratch, {"bless", "out", "--to", "short.json"}).status == 0);
    CHECK_THAT(contents(scratch / "short.json"), Contains("C_D"));
    const Outcome ended = run("20", "out");
    CHECK(ended.run().at("regime").string() == "axisymmetric");
    // The independent value is without bounds. The narrow box and a diffuse wall both add to it.
    CHECK(measured(ended.run(), "C_D") > 2.719);
    CHECK(measured(ended.run(), "C_D") < 2.719 * (scheme == "scheme=sharp" ? 1.08 : 1.2));
}

TEST_CASE("what does not fit a short case is refused, with the remedy") {
    const Scratch scratch;
    const auto [words, said] = GENERATE(table<std::vector<std::string>, std::string>({
        {std::vector<std::string>{"run", "tank-1"}, "no tank"},
        {std::vector<std::string>{"run", "tank-4", "--solver", "ibm"}, "no tank"},
        {std::vector<std::string>{"run", "fixed"}, "--reynolds"},
        {std::vector<std::string>{"run", "A", "--reynolds", "100"}, "fixed sphere"},
        {std::vector<std::string>{"run", "fixed-100", "--galileo", "100"}, "--reynolds"},
        {std::vector<std::string>{"run", "release", "--reference", "box"}, "no values"},
        {std::vector<std::string>{"check", sample("B.csv"), "--case", "fixed-100"}, "fx=..."},
        {std::vector<std::string>{"check", sample("forces/2412-force.dat"), "--case", "A"}, "fixed-100"},
    }));
    const Outcome outcome = run_program(scratch, words);
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, Contains(said));
}

TEST_CASE("the large force of a creeping flow is no sign of divergence") {
    const Outcome outcome = run_program(Scratch(), {"run", "fixed", "--reynolds", "0.1", "--resolution", "4",
                                                    "--threads", "1", "--duration", "1.5"});
    INFO(outcome.err);
    CHECK(outcome.status == 4);
}
