// A fall from rest under a torque: the case `torque`, and `drop --torque`.
#include <random>

#include "harness/judging.hpp"
#include "spherebench/reports/plots/figure.hpp"

using namespace spherebench;
using namespace spherebench::testing;

namespace {

using Names = std::vector<std::string>;

/// The stored reference's own curves.
metrics::History right_spin_up() {
    const Reference expected = criteria_of("torque").reference.value();
    const auto column = [&](const char* name) { return find_curve(expected.curves, name)->columns.back(); };
    metrics::History history{find_curve(expected.curves, "fall")->columns.front()};
    for (std::size_t row = 0; row < history.size(); ++row) {
        history.velocity.push_back({column("drift_x")[row], column("drift_y")[row], column("fall")[row]});
        history.spin.push_back({column("spin_x")[row], column("spin_y")[row], column("spin_z")[row]});
    }
    return history;
}

Names drop_under(const std::string& torque, Names words) {
    words.insert(words.end(), {"--galileo", "49.14", "--density-ratio", "2.56", "--torque", torque});
    return words;
}

/// Four time units of `torque` by ibm with a planted bug, on its coarsest grid.
Judged with_planted(const std::string& bug) {
    const Scratch scratch;
    Json::object(
        {{"name", "planted"},
         {"command", Json::array(Names{SPHEREBENCH_BINARY_DIR "/tests/planted-solver", bug, "{request}"})},
         {"provides", Json::array(Names{"history", "torque"})}})
        .write(scratch / "planted.json");
    run_program(scratch,
                {"run", "torque", "--solver", "planted.json", "--resolution", "8", "--duration", "4", "--set",
                 "scheme=sharp", "--set", "width=4", "--set", "length=9", "--threads", "1", "--out", "out"});
    return {criteria_of("torque"), evidence_in(scratch / "out/torque-planted-8")};
}

}  // namespace

TEST_CASE("under a torque, a sideways jump and mirrored positions fail", "[false-pass]") {
    metrics::History history = right_spin_up();
    history.position.resize(1);
    for (std::size_t row = 1; row < history.size(); ++row) {
        history.position.push_back(history.position.back() +
                                   (history.time[row] - history.time[row - 1]) / 2 *
                                       (history.velocity[row] + history.velocity[row - 1]));
    }
    CHECK(Judged("torque", {history}).outcome() == "pass");
    metrics::History mirrored = history;
    for (metrics::Vec3& place : mirrored.position) place.x = -place.x;
    CHECK(Judged("torque", {mirrored}).failed == Names{"positions"});
    for (std::size_t row = 0; row < history.size(); ++row)
        history.velocity[row].x += history.time[row] > 9 ? 0.04 : 0;
    CHECK(contains(Judged("torque", {history}).failed, "continuity"));
}

TEST_CASE("a sphere that never moves is told so, and gets no cause") {
    const Judged judged("release", {record(20, 0.1, [](double) { return Motion{}; })});
    CHECK(judged.outcome() == "fail");
    CHECK(judged.diagnosis.cause.empty());
    CHECK_THAT(judged.diagnosis.sentence, Contains("neither falls nor rises"));
}

TEST_CASE("sem and both schemes of ibm pass under a torque, also with a sphere that rises") {
    const Scratch scratch;
    const Outcome usual = run_program(scratch, {"run", "torque", "--threads", "1", "--json"});
    CHECK(usual.status == 0);
    CHECK(usual.run().at("torque").numbers() == std::vector{0.018, 0.024, 0.015});

    const Names box{"--solver", "ibm", "--set", "width=4", "--set", "length=9", "--duration", "2", "--json"};
    const auto by_ibm = [&](Names words) {
        words.insert(words.end(), box.begin(), box.end());
        return run_program(scratch, words);
    };
    // The paper's wall is diffuse, and turns more fluid than the sphere does.
    const Outcome diffuse = by_ibm({"run", "torque", "--resolution", "10", "--tolerance", "25%"});
    CHECK(diffuse.status == 0);
    CHECK(diffuse.run().at("diagnosis").at("factors").find("moment") == nullptr);
    CHECK(by_ibm({"run", "drop", "--galileo", "20", "--density-ratio", "0.5", "--torque", "0.02,-0.03,0.02",
                  "--resolution", "12", "--set", "scheme=sharp", "--out", "rises"})
              .status == 0);
    const metrics::History risen = evidence_in(scratch / "rises/drop-sharp-12").histories.front();
    CHECK((risen.spin.back().x > 0 && risen.spin.back().y < 0 && risen.spin.back().z > 0));
    // The Magnus force is along the spin crossed with the velocity.
    CHECK(dot(risen.velocity.back(), cross(risen.spin.back(), metrics::Vec3{0, 0, 1})) > 0);
}

TEST_CASE("an independent fall under a torque passes drop at 0.5%, and fails under another", "[false-pass]") {
    const Scratch scratch;
    const Names check{"check", sample("torque_y.csv"), "--case", "drop", "--tolerance", "0.5%", "--json"};
    CHECK(run_program(scratch, drop_under("0,0.03,0", check)).status == 0);
    CHECK(status_of(run_program(scratch, drop_under("0,0.0305,0", check)).run(), "curve:spin_y") == "fail");
    CHECK(status_of(run_program(scratch, drop_under("0,0,0", check)).run(), "stray_motion") == "fail");
}

TEST_CASE("each component of spin and drift is judged by itself", "[false-pass]") {
    const double end = GENERATE(4, 20);
    const metrics::History right = slice(right_spin_up(), {0, end});
    const Judged clean("torque", {right});
    CHECK(clean.outcome() == "pass");
    CHECK(reports::motion_figures(clean).back().lines.size() == 6);
    const auto failed_with = [&](std::vector<metrics::Vec3> metrics::History::*column,
                                 double metrics::Vec3::*part, double factor) {
        metrics::History wrong = right;
        for (metrics::Vec3& value : wrong.*column) value.*part *= factor;
        return Judged("torque", {wrong}).failed;
    };
    using metrics::History;
    using metrics::Vec3;
    CHECK(failed_with(&History::spin, &Vec3::x, -1) == Names{"curve:spin_x"});
    CHECK(failed_with(&History::spin, &Vec3::y, -1) == Names{"curve:spin_y"});
    CHECK(failed_with(&History::spin, &Vec3::z, 1.1) == Names{"curve:spin_z"});
    CHECK(failed_with(&History::velocity, &Vec3::x, 0) == Names{"curve:drift_x"});
    CHECK(failed_with(&History::velocity, &Vec3::y, -1) == Names{"curve:drift_y"});
}

TEST_CASE("a record without the spin or the drift does not pass under a torque", "[false-pass]") {
    metrics::History history = right_spin_up();
    const Judged straight(criteria_of("torque"), {.histories = {history}, .has_sideways = false});
    CHECK(straight.outcome() == "inconclusive");
    history.spin.clear();
    const Judged still("torque", {history});
    CHECK(still.outcome() == "inconclusive");
    CHECK_THAT(still.text, Contains("no spin"));
}

TEST_CASE("a moment of inertia 30% off fails, and is named with its factor", "[false-pass]") {
    const double factor = GENERATE(0.7, 1.3);
    const Judged run(criteria_of("torque"), evidence_in(sample(fmt::format("torque-moment-{}.csv", factor))));
    CHECK(contains(run.failed, "omega_early"));
    REQUIRE(run.diagnosis.cause == "moment");
    CHECK_THAT(run.diagnosis.factors.at("moment"), WithinAbs(factor, 0.02 * factor));
}

TEST_CASE("under a torque, a wrong viscosity is named although it changes the Magnus force too") {
    const Judged run(criteria_of("torque"), evidence_in(sample("torque-viscosity-1.15.csv")));
    REQUIRE(run.diagnosis.cause == "viscosity");
    CHECK_THAT(run.diagnosis.factors.at("viscosity"), WithinAbs(1.15, 0.02));
}

TEST_CASE("noise and a wrong scale of the spin are not taken for a wrong moment") {
    std::mt19937 engine(1);
    std::normal_distribution<double> normal;
    for (int trial = 0; trial < 40; ++trial) {
        metrics::History history = slice(right_spin_up(), {0, 2.0 + trial % 4 * 6});
        const double scale = trial < 30 ? 1 : 0.55 + 0.1 * (trial - 30);
        for (metrics::Vec3& spin : history.spin)
            spin = scale * spin + 0.002 * metrics::Vec3{normal(engine), normal(engine), normal(engine)};
        CAPTURE(trial);
        CHECK(Judged("torque", {history}).diagnosis.cause != "moment");
    }
}

TEST_CASE("planted bugs of the rotation and the inertia fail the case torque", "[false-pass][planted]") {
    const Judged clean = with_planted("none");
    CHECK(clean.outcome() == "pass");
    CHECK(clean.diagnosis.cause != "moment");
    CHECK(with_planted("moment-of-inertia").diagnosis.cause == "moment");
    const Judged reversed = with_planted("spin-y-reversed");
    CHECK(reversed.failed == Names{"curve:spin_y"});
    CHECK_THAT(reversed.diagnosis.sentence, Contains("The sign of omega_y is wrong"));
    const Judged heavy = with_planted("inertia");
    CHECK(contains(heavy.failed, "u_pV_early"));
    CHECK(heavy.diagnosis.cause == "mass");
}

TEST_CASE("a torque that cannot be applied or is not the run's is refused") {
    const Scratch scratch;
    scratch.write("plain.json", R"({"name": "plain", "command": ["touch", "{manifest_dir}/ran"]})");
    run_program(scratch, {"run", "torque", "--resolution", "4", "--duration", "2", "--out", "turned"});
    for (const auto& [words, reason] : std::vector<std::pair<Names, std::string>>{
             {{"run", "torque", "--solver", "plain.json"}, "does not declare"},
             {drop_under("0,0.03,0", {"run", "drop", "--solver", "axisymmetric"}), "does not declare"},
             {drop_under("0,0.03", {"run", "drop"}), "three components"},
             {drop_under("0,0.03,0", {"run", "release"}), "give the case drop"},
             {drop_under("0,30,0", {"reference", "drop"}), "smaller torque"},
             {drop_under("0,0.03,0", {"reference", "drop", "--domain", "jar:5,8,2"}), "no closed vessel"},
             {{"check", "turned/torque-4", "--case", "release"}, "--torque=0.018,0.024,0.015"},
             {{"check", sample("release.csv"), "--case", "release", "--reference", "turned"}, "torque"}}) {
        CAPTURE(words);
        const Outcome outcome = run_program(scratch, words);
        CHECK(outcome.status == 2);
        CHECK_THAT(outcome.err, Contains(reason));
    }
    CHECK_FALSE(exists(scratch / "ran"));
}
