// Every limit that a user sets is applied or refused, and only a right run of the same physics is a
// reference.
#include "harness/judging.hpp"

using namespace spherebench;
using namespace spherebench::testing;

namespace {

Outcome check_line(const Scratch& scratch, const std::string& line) {
    return run_program(scratch, split("check " + line + " --json", ' '));
}

void write_steady(const Scratch& scratch, const std::string& file, const std::string& header,
                  const std::string& row) {
    std::string text = header + "\n";
    for (int t = 0; t <= 80; ++t) text += fmt::format("{},{}\n", t, row);
    scratch.write(file, text);
}

}  // namespace

TEST_CASE("every stored case and reference judges a speed or a drag", "[false-pass]") {
    for (const reference::Case& benchmark : reference::all_cases()) {
        CAPTURE(benchmark.name);
        const std::vector<std::string> names{"u_pV", "u_pV_mean", "u_pV_peak", "C_D"};
        const Reference expected = reference::stored_reference(benchmark).value();
        CHECK(std::ranges::any_of(expected.values, [&](const auto& entry) {
            return contains(names, entry.first->name) && entry.first->regimes.contains(expected.regime);
        }));
    }
    for (const double factor : {-1.0, 0.5, 1.1}) {
        metrics::History history = right_history("DS");
        history.position.clear();
        for (metrics::Vec3& velocity : history.velocity) velocity.z *= factor;
        CHECK(contains(Judged("DS", {history}).failed, "u_pV_mean"));
    }
}

TEST_CASE("a limit is applied, also to its counterpart in another regime, or is refused", "[false-pass]") {
    // The samples are 0.16% (C) and 0.18% (B) faster than the paper, and C's amplitude of u_pH is 0.88 of
    // its.
    const auto [name, limits, status] = GENERATE(table<std::string, std::string, int>({
        {"C", R"({"cases": {"C": {"u_pV": "0.1%"}}})", 1},
        {"C", R"({"cases": {"C": {"u_pV": "0.3%"}}})", 0},
        {"C", R"({"quantities": {"u_pV": "0.1%"}})", 1},
        {"C", R"({"quantities": {"u_pV": "0.1%", "u_pV_mean": "1%"}})", 2},
        {"C", R"({"cases": {"C": {"u_pV_mean": "1%"}, "CL": {"u_pV": "0.1%"}}})", 1},
        {"B", R"({"quantities": {"u_pV_mean": "0.1%"}})", 1},
        {"C", R"({"quantities": {"L_r": "3%"}})", 4},
        {"C", R"({"factors": {"u_pH_amplitude": 1.05}})", 1},
        {"B", R"({"factors": {"u_pV": 1.001}})", 1},
        {"B", R"({"cases": {"C": {"f": "1%"}}})", 0},
        {"B", R"({"cases": {"B": {"f": "1%"}}})", 2},
        {"B", R"({"quantities": {"u_pV": "5%", "C_D": "1%"}})", 2},
        {"B", R"({"factors": {"C_L": 2}})", 2},
        {"B", R"({"size_factor": 2})", 2},
        {"release", R"({"size_factor": 2})", 2},
        {"C", R"({"size_factor": 2})", 0},
        {"C", R"({"size_factor": 1.05})", 1},
        {"D", R"({"quantities": {"L_r": "3%"}})", 2},
        {"release", R"({"quantities": {"curve:cp": 0.1}})", 2},
    }));
    const Scratch scratch;
    scratch.write("limits.json", limits);
    const Outcome outcome =
        run_program(scratch, {"check", sample(name + ".csv"), "--case", name, "--tolerance", "limits.json"});
    INFO(name << limits << outcome.err);
    CHECK(outcome.status == status);
    if (status == 2) CHECK_THAT(outcome.err, Contains("limits.json") && Contains("cannot be applied"));
}

TEST_CASE("a limit on a curve that holds the spin needs a record with the spin", "[false-pass]") {
    const auto [name, curve] =
        GENERATE(table<std::string, std::string>({{"C", "curve:cycle"}, {"D", "curve:pdf"}}));
    const Scratch scratch;
    harness::Criteria criteria = criteria_of(name);
    criteria.tolerance = reference::parse_tolerance(
        scratch.write("limits.json", R"({"quantities": {")" + curve + R"(": 1}})").string());
    metrics::History history = right_history(name);
    CHECK(Judged(criteria, {.histories = {history}}).outcome() == "pass");
    history.spin.clear();
    const Judged run(criteria, {.histories = {history}});
    CHECK(run.outcome() == "inconclusive");
    CHECK_THAT(run.text, Contains("sets a limit on " + curve + ", but a record lacks the spin"));
}

TEST_CASE("one tolerance holds for the curve of a fall too, and needs a reference", "[false-pass]") {
    CHECK_THAT(reference::parse_tolerance("1%").limit("release", named("curve:fall")),
               WithinRel(0.01 * 0.8809, 0.01));
    const Scratch scratch;
    write_steady(scratch, "a.csv", "t,u,v,w", "0,0,-1.285");
    CHECK(check_line(scratch, "a.csv --case custom --galileo 10 --density-ratio 1.5").status == 0);
    CHECK(check_line(scratch, "a.csv --case custom --galileo 10 --density-ratio 1.5 --tolerance 1%").status ==
          2);
}

TEST_CASE("a run that is no solution, or has other parameters, is refused as a reference", "[false-pass]") {
    const Scratch scratch;
    write_steady(scratch, "a.csv", "t,u,v,w", "0,0,-1.285");
    write_steady(scratch, "slow.csv", "t,u,v,w", "0,0,-1.1");
    write_steady(scratch, "spun.csv", "t,u,v,w,omega_x,omega_y,omega_z", "0,0,-1.285,0,0,0.1");
    write_steady(scratch, "drag.csv", "t,Cd,Cl", "1.0883,0");
    const auto [made, judged, status] = GENERATE(table<std::string, std::string, int>({
        {"a.csv --case A", "a.csv --case A", 0},
        {"slow.csv --case A", "slow.csv --case A", 0},
        {"spun.csv --case A", "a.csv --case A", 2},
        {"a.csv --case A --galileo 100", "a.csv --case custom", 2},
        {"a.csv --case A", "a.csv --case B", 2},
        {"a.csv --case A", "a.csv --case custom --galileo 160", 2},
        {"a.csv --case A", "a.csv --case custom --density-ratio 3", 2},
        {"a.csv --case A", "a.csv --case custom --diameter 1 --gravity 2 --viscosity 0.01", 2},
        {"a.csv --case custom --galileo 144 --density-ratio 3", "a.csv --case A", 2},
        {"a.csv --case custom --density-ratio 1.5", "a.csv --case A", 2},
        {"drag.csv --case fixed-100", "drag.csv --case fixed", 0},
        {"drag.csv --case fixed-100", "drag.csv --case fixed-250", 2},
        {"drag.csv --case fixed-100", "drag.csv --case fixed --reynolds 120", 2},
    }));
    check_line(scratch, made + " --out old");
    REQUIRE(exists(scratch / "old/report.json"));
    const Outcome outcome = check_line(scratch, judged + " --reference old");
    INFO(made << "; " << judged << "\n" << outcome.err);
    CHECK(outcome.status == status);
    if (status == 2) CHECK_THAT(outcome.err, Contains("reference"));
}

TEST_CASE("the headline names a G or a Reynolds number that was not checked") {
    const Scratch scratch;
    write_steady(scratch, "a.csv", "t,u,v,w", "0,0,-1.285");
    write_steady(scratch, "drag.csv", "t,Cd,Cl", "1.0883,0");
    const auto headline = [&](const std::string& line) {
        return split(run_program(scratch, split("check " + line, ' ')).out, '\n').front();
    };
    CHECK(headline("a.csv --case A --diameter 1 --gravity 2") ==
          "A: pass (not checked: spin, field, pressure, G)");
    CHECK(headline("a.csv --case A --galileo 144") == "A: pass (not checked: spin, field, pressure)");
    CHECK(headline("drag.csv --case fixed-100") ==
          "fixed-100: pass (not checked: field, pressure, reynolds)");
}
