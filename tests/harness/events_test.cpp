// Instabilities and events within a record: each is found with its time, and none in a right record.
#include <fmt/core.h>

#include "harness/judging.hpp"
#include "spherebench/metrics/paths/character.hpp"
#include "spherebench/metrics/paths/events.hpp"
#include "spherebench/metrics/paths/fall.hpp"
#include "spherebench/metrics/paths/instability.hpp"
#include "spherebench/metrics/paths/integrity.hpp"

using namespace spherebench;
using namespace spherebench::testing;
using metrics::History;
using metrics::Vec3;

namespace {

using OfTime = std::function<double(double)>;

double decays_from(double t, double start, double time) {
    return t < start ? 0 : std::exp((start - t) / time);
}

History with_positions(History h) {
    h.position.assign(h.size(), {});
    for (std::size_t i = 1; i < h.size(); ++i)
        h.position[i] =
            h.position[i - 1] + (h.time[i] - h.time[i - 1]) / 2 * (h.velocity[i] + h.velocity[i - 1]);
    return h;
}

/// Case A's fall, times `factor`.
History fall_of_A(const OfTime& factor, double duration = 90) {
    return with_positions(record(duration, 0.01, [&](double t) {
        return Motion{{0, 0, -1.285 * std::tanh(t / 2.6) * factor(t)}};
    }));
}

/// The independent solver's release in dense rows, times `factor`.
History dense_release(const OfTime& factor = [](double) { return 1; }) {
    const History rows = evidence_in(sample("release.csv")).histories.front();
    History h = resample(rows, rows.span(), 0.01);
    for (std::size_t i = 0; i < h.size(); ++i) h.velocity[i] = factor(h.time[i]) * h.velocity[i];
    return with_positions(h);
}

/// The drag at Re 100 after an impulsive start, and `extra`.
History drag_with(const OfTime& extra, double duration = 60) {
    History h = record(duration, 0.02, [&](double t) {
        return Motion{{0, 0, 1.0883 + 0.17 * std::exp(-t / 3.3) + 3 * std::exp(-t / 0.2) + extra(t)}};
    });
    return {.time = h.time, .force = h.velocity};
}

bool is_sound(const History& h) {
    return !find_instability(h) && !find_jump(h) && find_recurring_spikes(h).empty() &&
           find_gaps(h).empty() && !find_position_misfit(h);
}

Outcome check_release(const std::string& file, std::vector<std::string> more = {}) {
    more.insert(more.begin(), {"check", sample("real/" + file), "--case", "release", "--diameter", "0.0005",
                               "--gravity", "9.81", "--viscosity", "8.9e-7"});
    return run_program(Scratch(), more);
}

}  // namespace

TEST_CASE("ringing is found anywhere in a record, with its time", "[events]") {
    const double time = GENERATE(3, 20, 50, 88);
    const double frequency = GENERATE(1.5, 23, 50);
    const auto found = find_instability(fall_of_A(
        [&](double t) { return 1 + 0.12 * std::exp(-std::pow(t - time, 2) / 4) * wave(frequency, t, 1); }));
    CAPTURE(time, frequency);
    REQUIRE(found);
    CHECK_THAT(found->time, WithinAbs(time - 2, 3));
}

TEST_CASE("a release that swings by 3% fails, at any period", "[events]") {
    const double period = GENERATE(0.7, 1.5, 3, 6);
    const Judged run("release", {dense_release([&](double t) { return 1 + 0.03 * wave(1 / period, t); })});
    CHECK(run.failed == std::vector<std::string>{"stability"});
}

TEST_CASE("a force may ring at its start, at a restart and by its acoustic mode, but not for good",
          "[events]") {
    CHECK(is_sound(drag_with([](double t) { return 0.6 * std::exp(-t / 10) * wave(0.8, t); })));
    CHECK(is_sound(drag_with([](double t) { return 0.3 * std::exp(-t / 30) * wave(0.8, t); }, 200)));
    CHECK(is_sound(drag_with([](double t) { return 0.25 * decays_from(t, 40, 0.5) * wave(2, t); })));
    CHECK(is_sound(drag_with([](double t) { return 0.011 * wave(0.3, t) + 0.013 * wave(25, t, 1.57); })));
    CHECK(is_sound(drag_with([](double t) { return t < 10 ? 0.1 * t - 0.8 : 0; })));

    CHECK(find_instability(drag_with([](double t) { return 0.2 * wave(2.7, t); })));
    CHECK(find_instability(drag_with([](double t) { return std::abs(t - 30) < 3 ? 0.2 * wave(2, t) : 0; })));
    CHECK(find_instability(drag_with([](double t) { return 3 * std::exp(8 * (t - 60)); })).value().form ==
          metrics::Instability::Form::blow_up);
    CHECK_THAT(find_jump(drag_with([](double t) { return t > 30 ? 0.05 : 0; })).value().time,
               WithinAbs(30, 0.03));
}

TEST_CASE("ripple, noise, rounding, uneven rows and a push raise no alarm, and hide no jump", "[events]") {
    const unsigned seed = GENERATE(range(0U, 60U));
    std::mt19937 engine(seed);
    std::uniform_real_distribution<double> uniform(0, 1);
    std::normal_distribution<double> normal;
    const double cells = 6 + 30 * uniform(engine);
    const double ripple = 0.01 * uniform(engine);
    const double noise = 0.002 * uniform(engine);
    const double step = 0.005 * std::pow(100, uniform(engine));
    const double digit = seed % 3 == 0 ? 1e-3 : 1e-6;
    const auto with_jump = [&](double jump) {
        const auto written = [&](double x) {
            return digit * std::round((x + noise * normal(engine)) / digit);
        };
        const auto motion = [&](double t) {
            const double speed = std::tanh(t / 2.6);
            const double way = 1.285 * 2.6 * std::log(std::cosh(t / 2.6));
            const double w = speed * (-1.285 + ripple * (wave(cells, way) + 0.4 * wave(2 * cells, way, 1)));
            return Motion{
                {written(0.1 * decays_from(t, 5, 4)), written(0), written(w + jump * decays_from(t, 40, 3))},
                {written(0), written(0), written(0)}};
        };
        return with_positions(record(70, step, motion, seed % 2 == 0 ? 0 : 0.3, seed));
    };
    CAPTURE(seed, step, ripple, noise);
    CHECK(is_sound(with_jump(0)));
    CHECK_FALSE(find_landing(with_jump(0)));
    // Sparse rows do not average the ripple out.
    CHECK_THAT(find_jump(with_jump(step < 0.05 ? 0.06 : 0.3)).value().time, WithinAbs(40, 2 * step));
}

TEST_CASE("a restart that loses speed fails, and so does a sphere that sticks for a while", "[events]") {
    const Judged restarted("release",
                           {dense_release([](double t) { return 1 - 0.05 * decays_from(t, 9, 2.5); })});
    CHECK(restarted.failed == std::vector<std::string>{"continuity"});
    CHECK_THAT(restarted.text, Contains("At t = 9.0"));
    CHECK(contains(Judged("A", {fall_of_A([](double t) { return t < 30 || t > 35; })}).failed, "continuity"));
}

TEST_CASE("an isolated spike is named and left out, and large ones that recur fail", "[events]") {
    History h = fall_of_A([](double) { return 1; });
    h.velocity[8000].z += 0.3, h.velocity[8001].z -= 0.1, h.velocity[8002].z += 0.02;
    const Judged once("A", {h});
    CHECK(once.outcome() == "pass");
    CHECK_THAT(once.text, Contains("row 8001 "));
    CHECK_THAT(once.measured.at("u_pV"), WithinAbs(-1.285, 1e-6));
    for (std::size_t row = 107; row < h.size(); row += 300) h.velocity[row].z += 0.3;
    CHECK(contains(Judged("A", {h}).failed, "continuity"));

    History force = drag_with([](double) { return 0; });
    force.force[2700].z = 500, force.force.back().z = 3;
    CHECK(Judged("fixed-100", {force}).outcome() == "pass");
    force.force.back().z = 1200;
    CHECK(contains(Judged("fixed-100", {force}).failed, "history"));
}

TEST_CASE("a plane may creep to the grid's, but neither turn far nor reverse", "[events]") {
    const auto judged = [](
                            const OfTime& angle, const OfTime& size = [](double) { return 1; }) {
        History h = right_history("B");
        for (std::size_t i = 0; i < h.size(); ++i) {
            const History row = turned({{0}, {h.velocity[i]}, {h.spin[i]}}, angle(h.time[i]));
            const double factor = size(h.time[i]);
            h.velocity[i] = {factor * row.velocity[0].x, factor * row.velocity[0].y, row.velocity[0].z};
            h.spin[i] = factor * row.spin[0];
        }
        return Judged("B", {with_positions(h)});
    };
    CHECK(judged([](double t) { return 0.39 * std::tanh((t - 100) / 20); }).failed.empty());
    CHECK(contains(judged([](double t) { return 1.5 * std::clamp((t - 110) / 20, 0.0, 1.0); }).failed,
                   "plane"));
    CHECK(contains(judged([](double) { return 0; }, [](double t) { return std::tanh((120 - t) / 3); }).failed,
                   "plane"));
    CHECK(contains(judged([](double t) { return t > 150 ? 3.14 : 0; }).failed, "continuity"));
}

TEST_CASE("a fall is judged until it nears a floor, and one that may have stuck does not pass", "[events]") {
    const auto lands_at = [](double time) {
        return Judged("A", {fall_of_A([=](double t) { return std::exp(-std::max(t - time, 0.0) / 0.2); })});
    };
    CHECK(lands_at(80).outcome() == "pass");
    CHECK_THAT(lands_at(80).text, Contains("as on a floor"));
    CHECK_THAT(lands_at(80).measured.at("u_pV"), WithinAbs(-1.285, 1e-5));
    CHECK(lands_at(8).outcome() == "inconclusive");
    const Judged stuck("A", {fall_of_A([](double t) { return t < 80; })});
    CHECK(stuck.outcome() == "inconclusive");
    CHECK_THAT(stuck.text, Contains("stuck") && Contains("--until 78.4"));
    CHECK(Judged("release", {dense_release([](double t) { return t < 12; })}).outcome() == "inconclusive");
}

TEST_CASE("a gap is named, and a release with a long one does not pass", "[events]") {
    const auto without = [](History h, long first, long end) {
        h.time.erase(h.time.begin() + first, h.time.begin() + end);
        for (auto* column : {&h.velocity, &h.position})
            column->erase(column->begin() + first, column->begin() + end);
        h.spin.clear();
        return h;
    };
    const Judged settled("A", {without(fall_of_A([](double) { return 1; }), 2001, 2300)});
    CHECK(settled.outcome() == "pass");
    CHECK(contains(settled.missing, "times from 20 to 23"));
    CHECK(Judged("release", {without(dense_release(), 200, 1840)}).outcome() == "inconclusive");
}

TEST_CASE("a short fall's positions follow in a usual frame, from start to end", "[events]") {
    const auto follows = [](const OfTime& height) {
        History h = dense_release();
        for (Vec3& x : h.position) x.z = height(x.z);
        return !find_position_misfit(h);
    };
    for (const double shift : {0.05, 1.0, 2.5, 8.0})
        CHECK(follows([=](double z) { return std::fmod(z, shift); }));
    CHECK(follows([](double z) { return 2 * std::expm1(z / 2); }));
    CHECK(follows([](double z) { return std::round(10 * z) / 10; }));
    CHECK_FALSE(follows([](double z) { return z / 2; }));
    CHECK_FALSE(follows([](double z) { return std::max(z, -4.0); }));
    CHECK_FALSE(follows([](double z) { return z < -4 ? z + 4 : z; }));
    CHECK_FALSE(follows([](double z) { return z < -4 ? z - 1 : z; }));
}

TEST_CASE("stray motion is a share of the sphere's own speed", "[events]") {
    const double speed = GENERATE(0.1, 1.0);
    const History h = record(20, 0.1, [&](double t) {
        return Motion{speed * std::tanh(t) * Vec3{0.03, 0, -1}};
    });
    CHECK_THAT(stray_motion(h), WithinRel(0.03, 1e-9));
}

TEST_CASE("--from starts a release where the sphere leaves its rest, and else trims", "[events]") {
    const Scratch scratch;
    const auto early_speed = [&](double shift, const char* from) {
        const History h = dense_release();
        std::string text = "t,w\n";
        for (std::size_t i = 1; i < h.size(); ++i)
            text += fmt::format("{},{}\n", h.time[i] + shift, h.velocity[i].z);
        const Outcome outcome = run_program(
            scratch, {"check", scratch.write("h.csv", text), "--case", "release", "--from", from, "--json"});
        CHECK(outcome.status == 0);
        return measured(outcome.run(), "u_pV_early");
    };
    CHECK_THAT(early_speed(3, "3"), WithinAbs(-0.2345, 3e-4));
    CHECK_THAT(early_speed(0, "0.3"), WithinAbs(-0.2345, 3e-4));
}

TEST_CASE("waLBerla's ripple passes, its floor is named, and its blow-up fails", "[events]") {
    CHECK(check_release("walberla-release-4.txt").status == 0);
    CHECK(check_release("walberla-release-8.txt").status == 0);
    const Outcome floor = check_release("walberla-release-8-floor.txt");
    CHECK(floor.status == 4);
    CHECK_THAT(floor.out, Contains("floor"));

    const Outcome blown =
        run_program(Scratch(), {"check", sample("real/walberla-A-9-blowup"), "--case", "A", "--json"});
    CHECK(blown.status == 1);
    CHECK(status_of(blown.run(), "stability") == "fail");
    CHECK_THAT(blown.out, Contains("At t = 9.43") && Contains("blows up") && !Contains("with --inflow"));
}

TEST_CASE("no stretch of real chaos raises an alarm", "[events]") {
    const History whole = right_history("D");
    for (const double start : {100.0, 200.0, 300.0, 395.0}) {
        CAPTURE(start);
        CHECK(Judged("D", {slice(whole, {start, start + 502})}).outcome() == "pass");
    }
    // The paper's scheme is too short by itself, so its record counts three times.
    const History coarse = evidence_in(sample("DC-36.csv")).histories.front();
    CHECK(is_sound(coarse));
    const metrics::Quantities laws = metrics::irregular_character({coarse, coarse, coarse});
    CHECK(laws.at("fall_lead") < -0.3);
    CHECK(laws.at("spin_tilt") > 0.85);
    for (const metrics::Quantity law : {metrics::Quantity("one_way"), {"spin_growth"}, {"spin_trend"}})
        CHECK(laws.at(law) < law->limit);
}
