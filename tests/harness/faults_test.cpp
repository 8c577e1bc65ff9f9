// Computed histories, altered as a faulty solver would alter them, and as a right one may.
#include "harness/judging.hpp"
#include "spherebench/metrics/paths/unsteady.hpp"

using namespace spherebench;
using namespace spherebench::testing;
using metrics::History;
using metrics::Vec3;

namespace {

using Change = std::function<void(History&)>;

void integrate(History& h) {
    for (std::size_t i = 1; i < h.size(); ++i)
        h.position[i] =
            h.position[i - 1] + (h.time[i] - h.time[i - 1]) / 2 * (h.velocity[i] + h.velocity[i - 1]);
}

/// Changes the motion at each time, and lets the positions follow.
Change each_row(const std::function<void(double, Vec3&, Vec3&)>& change) {
    return [=](History& h) {
        for (std::size_t i = 0; i < h.size(); ++i) change(h.time[i], h.velocity[i], h.spin[i]);
        integrate(h);
    };
}

Change scale(double drift, double fall, double spin) {
    return each_row([=](double, Vec3& v, Vec3& w) {
        v = {drift * v.x, drift * v.y, fall * v.z};
        w = spin * w;
    });
}

Change add_spin(Vec3 spin, double frequency = 0) {
    return each_row(
        [=](double t, Vec3&, Vec3& w) { w = w + wave(frequency, t, std::numbers::pi / 2) * spin; });
}

Change stretch_time(double factor, bool positions_follow = true) {
    return [=](History& h) {
        for (double& time : h.time) time *= factor;
        if (positions_follow) integrate(h);
    };
}

/// Delays the spin, or else the fall, by some rows.
Change delay(bool spin, std::size_t rows) {
    return [=](History& h) {
        for (std::size_t i = h.size(); i-- > 2 * rows;) {
            if (spin) h.spin[i] = h.spin[i - rows];
            if (!spin) h.velocity[i].z = h.velocity[i - rows].z;
        }
        integrate(h);
    };
}

void swing_across(History& h) {
    const History before = h;
    const Vec3 along = 1 / horizontal(h.velocity.back()) * Vec3{h.velocity.back().x, h.velocity.back().y, 0};
    for (std::size_t i = 14; i < h.size(); ++i)
        h.velocity[i] =
            h.velocity[i] + (dot(before.velocity[i - 14], along) - 0.134) / 2 * cross({0, 0, 1}, along);
    integrate(h);
}

/// A few sines, with chaos's own sizes, main frequency and coupling.
void make_tones(History& h) {
    each_row([](double t, Vec3& v, Vec3& w) {
        const Vec3 fast{wave(0.151, t) + wave(0.1637, t, 1), wave(0.1442, t, 2) + wave(0.1591, t, 3), 0};
        v = 0.02 * fast +
            0.08 * Vec3{wave(0.0071, t) + wave(0.0113, t, 1), wave(0.0071, t, 2) + wave(0.0173, t), 0};
        v.z = -1.46 + 0.008 * (wave(0.0324, t) + wave(0.0771, t));
        w = -0.0067 * cross({0, 0, 1}, fast) + Vec3{0, 0, 0.0018 * wave(0.155, t)};
    })(h);
}

void freeze(History& h) {
    for (std::size_t i = 28; i < h.size(); ++i)
        h.velocity[i] = h.velocity[27], h.position[i] = h.position[27];
}

/// Adds what crossing `cells` a diameter does, in a box with that inflow.
void add_ripple(History& h, double size, double cells, double inflow) {
    for (std::size_t i = 0; i < h.size(); ++i) {
        const Vec3 x = h.position[i] + Vec3{0, 0, inflow * h.time[i]};
        const Vec3 ripple{wave(cells, x.x), wave(cells, x.y, 1), wave(cells, x.z, 2)};
        h.velocity[i] = h.velocity[i] + size * ripple;
        h.spin[i] = h.spin[i] + 0.3 * size * Vec3{ripple.y, ripple.z, ripple.x};
    }
}

History changed(const std::string& case_name, const Change& change, double step = 0) {
    History history = right_history(case_name);
    if (step > 0) history = resample(history, history.span(), step);
    change(history);
    return history;
}

}  // namespace

TEST_CASE("each kind of wrong motion fails the check that was written for it") {
    const auto sawtooth = [](double size, double growth) {
        return each_row([=](double t, Vec3& v, Vec3&) {
            v.z += size * std::exp(growth * (t - 200)) * wave(2, t, std::numbers::pi / 2);
        });
    };
    const std::vector<std::tuple<std::string, std::string, Change>> faults{
        {"B", "omega_pH", scale(1, 1, 0)},
        {"B", "omega_pH", scale(1, 1, 5)},
        {"B", "u_pH", scale(0.6, 1, 1)},
        {"C", "u_pH_mean", scale(1.5, 1, 1)},
        {"B", "spin_angle", scale(1, 1, -1)},
        {"C", "spin_angle", scale(1, 1, -1)},
        {"B", "spin_angle", each_row([](double, Vec3&, Vec3& w) {
             w = w + cross({0, 0, 1}, w);
         })},
        {"A", "vertical_spin", add_spin({0, 0, 0.01})},
        {"A", "horizontal_spin", add_spin({0.0137, 0, 0})},
        {"C", "vertical_spin", add_spin({0, 0, 0.02}, 0.0717)},
        {"C", "spin_phase", delay(true, 14)},
        {"C", "fall_phase", delay(false, 14)},
        {"C", "out_of_plane", swing_across},
        {"B", "regime", [](History& h) { integrate(h = unwound(h, 0.02)); }},
        {"C", "regime", [](History& h) { integrate(h = unwound(h, -0.03)); }},
        {"D", "mean_spin", add_spin({0, 0.02, 0})},
        {"D", "mean_spin", add_spin({0, 0, 0.005})},
        {"D", "mean_drift", each_row([](double, Vec3& v, Vec3&) { v.x += 0.4; })},
        {"D", "isotropy", each_row([](double, Vec3& v, Vec3& w) {
             v = {1.4 * v.x, 0, v.z}, w = {0, 1.4 * w.y, w.z};
         })},
        {"D", "isotropy", each_row([](double, Vec3&, Vec3& w) { w.y = 0; })},
        {"D", "swing_frequency", stretch_time(1.6)},
        {"D", "spin_coupling", scale(1, 1, -1)},
        {"D", "spin_coupling", delay(true, 400)},
        {"D", "fall_coupling", each_row([](double t, Vec3& v, Vec3&) { v.z = t < 50 ? v.z : -2.92 - v.z; })},
        {"D", "broadness", make_tones},
        {"A", "positions", stretch_time(3, false)},
        {"B", "positions",
         [](History& h) {
             for (Vec3& x : h.position) x = 1.3 * x;
         }},
        {"B", "positions",
         [](History& h) {
             for (Vec3& x : h.position) std::swap(x.x, x.y);
         }},
        {"A", "stability", sawtooth(0.03, 0)},
        {"A", "stability", sawtooth(0.004, 0.2)},
        {"C", "stability", add_spin({0.1, 0, 0}, 0.5)},
        {"A", "history", freeze},
        {"A", "history", [](History& h) { h.velocity[40].x = 1e6; }},
        {"A", "history", [](History& h) { h.time[40] = NAN; }},
    };
    for (std::size_t i = 0; i < faults.size(); ++i) {
        const auto& [case_name, check, change] = faults[i];
        const Judged run(case_name, {changed(case_name, change)});
        INFO(i << ": " << case_name << " should fail " << check << ", and fails " << join(run.failed) << ". "
               << run.text);
        CHECK(run.outcome() == "fail");
        CHECK(contains(run.failed, check));
    }
}

TEST_CASE("a cycle whose spin still grows has not settled") {
    const Change grow = each_row([](double t, Vec3&, Vec3& w) { w = t / 100 * w; });
    CHECK(Judged("C", {changed("C", grow)}).outcome() == "inconclusive");
}

TEST_CASE("a right record passes in any usual frame, with ripple, noise and few digits") {
    const unsigned seed = GENERATE(range(0U, 28U));
    const std::string case_name(1, "ABCD"[seed % 4]);
    std::mt19937 engine(seed);
    std::uniform_real_distribution<double> uniform(0, 1);
    std::normal_distribution<double> normal;
    History h = right_history(case_name);
    if (seed % 3 == 0 && case_name != "D") {
        h = resample(h, h.span(), 0.01);
        add_ripple(h, 0.004, 15 + 20 * uniform(engine), 0);
    }
    h = turned(h, 7 * uniform(engine));
    integrate(h);
    const double mirror = seed % 5 < 2 ? -1 : 1;
    const double inflow = 1 + 0.5 * uniform(engine);
    const auto digits = [&](Vec3 v, double unit, double noise) {
        const auto one = [&](double x) { return unit * std::round((x + noise * normal(engine)) / unit); };
        return Vec3{one(v.x), one(v.y), one(v.z)};
    };
    const auto wrapped = [](double x, double period) { return x - period * std::floor(x / period); };
    for (std::size_t i = 0; i < h.size(); ++i) {
        Vec3& x = h.position[i];
        const std::array<Vec3, 7> frames{
            x,
            Vec3{wrapped(x.x, 5.34), wrapped(x.y, 5.34), wrapped(x.z, 16)},
            Vec3{2.67, 2.67, 5.34},
            Vec3{wrapped(x.x, 5.34), wrapped(x.y, 5.34), x.z + inflow * h.time[i]},
            Vec3{x.x, x.y, 5 + wrapped(x.z, 0.4)},
            Vec3{x.x, x.y, std::max(x.z, -20.0)},
            digits(x, 0.5, 0)};
        x = digits(frames.at(seed / 4), 1e-3, 0);
        h.velocity[i] = digits(h.velocity[i], 1e-4, 3e-4);
        h.spin[i] = digits(h.spin[i], 1e-4, 1e-4);
        x.y *= mirror, h.velocity[i].y *= mirror, h.spin[i].x *= mirror, h.spin[i].z *= mirror;
    }
    const Judged run(case_name, {h});
    INFO(seed << ": " << join(run.failed) << ". " << run.text);
    CHECK(run.outcome() == "pass");
    CHECK(run.text.empty());
}

TEST_CASE("records like the paper's accepted runs pass, also with the slow ripple of a matched inflow") {
    CHECK(Judged("B", {changed("B", scale(1.102, 0.9472, 3.56))}).outcome() == "pass");
    CHECK(Judged("B", {changed("B", scale(0.824, 0.9577, 0.637))}).outcome() == "pass");
    CHECK(Judged("C", {changed("C", scale(0.878, 0.9602, 0.513))}).outcome() == "pass");
    CHECK(Judged("B", {changed(
                          "B", [](History& h) { add_ripple(h, 0.004, 24, 1.36); }, 0.01)})
              .outcome() == "pass");
    CHECK(Judged("A", {changed(
                          "A", [](History& h) { add_ripple(h, 0.004, 15, 1.28); }, 0.01)})
              .outcome() == "pass");
    CHECK(Judged("A", {changed(
                          "A", [](History& h) { add_ripple(h, 0.004, 15, 1.29); }, 0.01)})
              .outcome() == "pass");
    CHECK(Judged("A", {changed(
                          "A", [](History& h) { add_ripple(h, 0.02, 15, 1.28); }, 0.01)})
              .outcome() != "pass");
}

TEST_CASE("no stretch of real chaos fails for being short") {
    const History whole = right_history("D");
    const double length = GENERATE(55, 72, 110);
    for (int start = 100; start + length < 900; start += 14) {
        const auto from = static_cast<double>(start);
        CAPTURE(from, length);
        CHECK(Judged("D", {slice(whole, {from, from + length})}).outcome() == "inconclusive");
    }
}

TEST_CASE("no realization hides behind the others") {
    const History whole = right_history("D");
    const History first = slice(whole, {100, 500});
    History second = slice(whole, {500, 900});
    CHECK(Judged("D", {first, second}).outcome() == "pass");
    CHECK(contains(Judged("D", {first, turned(first, 1)}).failed, "realizations"));
    CHECK(contains(Judged("D", {whole, slice(whole, {200, 500})}).failed, "realizations"));
    scale(1, 1, 0.1)(second);
    CHECK(contains(Judged("D", {first, second}).failed, "omega_px_rms"));

    History without_spin = right_history("B");
    without_spin.spin.clear();
    CHECK(contains(Judged("B", {changed("B", scale(1, 1, 20)), without_spin}).failed, "omega_pH"));
    CHECK(
        contains(Judged("B", {right_history("B"), right_history("B"), changed("B", scale(1, 1, -1))}).failed,
                 "spin_angle"));
    const Judged partial("B", {right_history("B"), without_spin});
    CHECK(partial.outcome() == "pass");
    CHECK(contains(partial.missing, "spin"));
}

TEST_CASE("advice names what more time would not mend") {
    const auto advice = [](const Change& change, double step = 0) {
        const Judged run("B", {changed("B", change, step)});
        CHECK(run.outcome() == "inconclusive");
        CHECK_THAT(run.text, !Contains("more time units"));
        return run.text;
    };
    CHECK_THAT(advice([](History& h) { add_ripple(h, 0.008, 20, 0); }, 1), Contains("denser rows"));
    CHECK_THAT(advice(each_row([](double t, Vec3& v, Vec3&) { v = (t < 190 ? 1 : 0) * v; })),
               Contains("stopped after t = 189"));
}

TEST_CASE("a run in the wrong regime still shows its means beside the reference") {
    const Judged run("B", {right_history("C")});
    CHECK(run.failed == std::vector<std::string>{"regime"});
    const auto fall = std::find_if(run.checks.begin(), run.checks.end(),
                                   [](const auto& c) { return c.quantity == "u_pV"; });
    REQUIRE(fall != run.checks.end());
    CHECK_THAT(fall->value, WithinAbs(-1.3782, 2e-4));
    CHECK(fall->reference == -1.356);
}

TEST_CASE("a pass says what it leaves out, and missing data that was asked for is inconclusive") {
    const Scratch scratch;
    const auto check = [&](std::vector<std::string> more) {
        more.insert(more.begin(), {"check", sample("B.csv"), "--case", "B"});
        return run_program(scratch, more);
    };
    const Outcome alone = check({"--out", "out", "--require", "spin"});
    CHECK(alone.status == 0);
    for (const std::string& text :
         {alone.out, contents(scratch / "out/report.html"), contents(scratch / "out/junit.xml")})
        CHECK_THAT(text, Contains("pass (not checked: field, pressure, G)"));
    const Json coverage = Json::read(scratch / "out/report.json").at("coverage");
    CHECK(coverage.at("missing").strings() == std::vector<std::string>{"field", "pressure"});
    CHECK(contains(coverage.at("skipped").strings(), "curve:cp"));
    CHECK(contains(coverage.at("made").strings(), "spin_angle"));

    CHECK(check({"--require", "all"}).status == 4);
    CHECK(check({"--require", "wake"}).status == 2);
    scratch.write("t.json", R"({"cases": {"B": {"curve:cp": 0.05}}})");
    CHECK(check({"--tolerance", "t.json"}).status == 4);

    History vertical = changed("A", scale(0, 1, 1));
    const Judged run(criteria_of("A"), {.histories = {vertical}, .has_sideways = false});
    CHECK(run.outcome() == "inconclusive");
    CHECK_THAT(run.measured.at("u_pV"), WithinAbs(-1.28924, 1e-5));
    CHECK_FALSE(run.measured.contains("u_pH"));
}
