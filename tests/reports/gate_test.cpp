#include "reports/gating.hpp"
#include "spherebench/harness/campaign/plan.hpp"
#include "spherebench/support/text.hpp"

using namespace spherebench;
using namespace spherebench::testing;

TEST_CASE("a settled run must hold both its reference and its baseline", "[gate]") {
    const Scratch scratch;
    REQUIRE(run_with(scratch, steady_history(-1.25), {"A", "--out", "old"}).status == 0);
    bless(scratch);
    const Words gated{"A", "--baseline", "base.json"};
    CHECK(run_with(scratch, steady_history(-1.25 * 1.0009), gated).status == 0);

    const Outcome drifted =
        run_with(scratch, steady_history(-1.25 * 1.0011), {"A", "--baseline", "base.json", "--out", "new"});
    CHECK(drifted.status == 1);
    CHECK(status_of(drifted.run(), "u_pV") == "pass");
    CHECK(status_of(drifted.run(), "drift:u_pV") == "fail");
    CHECK_THAT(contents(scratch / "new/report.md"), Contains("-1.25138 | -1.25000"));

    CHECK(run_with(scratch, steady_history(-1.25), {"A", "--baseline", "base.json", "--tolerance", "1%"})
              .status == 1);
    CHECK(
        run_with(scratch, short_history(0.1), {"A", "--baseline", "base.json", "--duration", "10"}).status ==
        4);

    std::string without_spin = "t,u,v,w\n";
    for (int t = 0; t <= 70; ++t) without_spin += fmt::format("{},0,0,-1.25\n", t);
    CHECK(status_of(run_with(scratch, without_spin, gated).run(), "drift:omega_pH") == "fail");

    const Outcome other = run_with(scratch, steady_history(-1.25), {"AS", "--baseline", "base.json"});
    CHECK(other.status == 1);
    CHECK(status_of(other.run(0), "drift") == "skipped");
    CHECK(status_of(other.run(1), "drift:run") == "fail");

    // An intended change is blessed from the run that failed, and the file keeps its limit.
    REQUIRE(run_program(scratch, {"bless", "old", "--to", "base.json", "--drift", "0.01%"}).status == 0);
    bless(scratch, "new");
    CHECK(run_with(scratch, steady_history(-1.25 * 1.0011), gated).status == 0);
    CHECK(run_with(scratch, steady_history(-1.25 * 1.0013), gated).status == 1);
}

TEST_CASE("a baseline keeps signs, and holds a small quantity closer", "[gate]") {
    const Scratch scratch;
    const auto run = [&](double spin, Words more) {
        more.insert(more.begin(), {"custom", "--galileo", "178", "--density-ratio", "1.5"});
        return run_with(scratch, steady_history(-1.356, 0.1245, spin), more);
    };
    REQUIRE(run(0.0137, {"--out", "old"}).status == 0);
    bless(scratch);
    const Words gated{"--baseline", "base.json"};
    CHECK(run(0.0137 * 1.005, gated).status == 0);
    CHECK(status_of(run(0.0137 * 1.02, gated).run(), "drift:omega_pH") == "fail");
    CHECK(status_of(run(-0.0137, gated).run(), "drift:spin_angle") == "fail");
}

TEST_CASE("a run of a fixed duration is judged by its history alone", "[gate]") {
    const Scratch scratch;
    REQUIRE(run_with(scratch, short_history(0.05), {"B", "--duration", "10", "--out", "old"}).status == 4);
    bless(scratch);
    const Words gated{"B", "--duration", "10", "--baseline", "base.json"};
    const Outcome same = run_with(scratch, short_history(0.07), gated);
    CHECK(same.status == 0);
    CHECK_THAT(same.out, !Contains("Run it"));
    CHECK(run_program(scratch, {"check", "next.csv", "--case", "B", "--name", "B-stub", "--resolution", "24",
                                "--baseline", "base.json"})
              .status == 0);

    const Outcome drifted = run_with(scratch, short_history(0.05, 10, 0.102), gated);
    CHECK(drifted.status == 1);
    CHECK(status_of(drifted.run(), "drift:u") == "fail");
    CHECK(status_of(drifted.run(), "drift:w") == "pass");
    CHECK(run_with(scratch, short_history(0.05, 10, 0.1, false), gated).status == 1);
    // A solver that ends before its duration is an error, and a shorter duration lacks the baseline's times.
    const Outcome early = run_with(scratch, short_history(0.05, 9), gated);
    CHECK(early.status == 3);
    CHECK_THAT(early.err, Contains("ends at t = 9, but 10 was asked for"));
    const Outcome shorter =
        run_with(scratch, short_history(0.05, 5), {"B", "--duration", "5", "--baseline", "base.json"});
    CHECK(shorter.status == 1);
    CHECK_THAT(shorter.out, Contains("duration was 10 and is now 5"));
    CHECK(run_with(scratch, short_history(0.05) + "10.05,nan,0,0,0,0,0\n", gated).status == 3);
}

TEST_CASE("chaos holds its baseline within its uncertainty", "[gate]") {
    const Scratch scratch;
    const std::vector<std::string> lines = split(contents(sample("D.csv")), '\n');
    // Two stretches of one record, with the fluctuations of the fall times `gain`.
    const auto check = [&](std::size_t part, double gain, Words more) {
        std::string text = "t,u,v,w\n";
        for (std::size_t row = part == 1 ? 400 : 1400, end = row + 2150; row < end; ++row) {
            const Words cells = split(lines.at(row), ',');
            text += fmt::format("{},{},{},{}\n", cells[0], cells[4], cells[5],
                                -1.4604 + gain * (std::stod(cells[6]) + 1.4604));
        }
        more.insert(more.begin(), {"check", scratch.write("d.csv", text).string(), "--case", "D", "--json"});
        return run_program(scratch, more);
    };
    REQUIRE(check(1, 1, {"--out", "old"}).status == 0);
    bless(scratch);
    CHECK(check(2, 1, {"--baseline", "base.json"}).status == 0);
    CHECK(status_of(check(2, 1.7, {"--baseline", "base.json"}).run(), "drift:u_pV_rms") == "fail");
}

TEST_CASE("a run that crashed or was cut short is not blessed, and no other file is overwritten", "[gate]") {
    const Scratch scratch;
    run_with(scratch, "", {"A", "--out", "crashed"});
    run_with(scratch, short_history(0.1), {"A", "--out", "unsettled"});
    run_with(scratch, steady_history(-1.25), {"A", "--duration", "100", "--out", "cut"});
    run_with(scratch, steady_history(-1.25), {"A", "--out", "good"});
    scratch.write("notes.json", "{\"mine\": 1}");
    CHECK(run_program(scratch, {"bless", "good", "--to", "notes.json"}).status == 2);
    CHECK(contents(scratch / "notes.json") == "{\"mine\": 1}");

    scratch.write("good/A-stub-24/status.json", R"({"state": "running"})");
    for (const char* out : {"crashed", "unsettled", "cut", "good", "nowhere"}) {
        const Outcome outcome = run_program(scratch, {"bless", out, "--to", "base.json"});
        CHECK(outcome.status == 2);
        CHECK_THAT(outcome.err, Contains(out));
    }
    CHECK_FALSE(exists(scratch / "base.json"));
}

TEST_CASE("a baseline or suite that is wrong is refused before anything runs", "[gate]") {
    const auto [flag, text, hint] = GENERATE(table<std::string, std::string, std::string>({
        {"--baseline", R"({"runs": []})", "nothing would be compared"},
        {"--baseline", R"({"format": 2})", "format 2"},
        {"--baseline", R"({"drift": 5, "runs": []})", "fraction"},
        {"--baseline", R"({"limits": {"u_pv": 0.1}, "runs": []})", "u_pV"},
        {"--baseline",
         R"({"runs": [{"name": "AL", "case": "A", "regime": "steady-vertical", "values": {}}]})", "u_pV"},
        {"--baseline", R"({"runs": [{"name": "AL", "case": "A", "columns": ["t", "w"], "history": []}]})",
         "empty"},
        {"--baseline",
         R"({"runs": [{"name": "AL", "case": "A", "columns": ["t", "w"], "history": [[1, null]]}]})",
         "number"},
        {"--suite", R"({"runs": []})", "empty"},
        {"--suite", R"({"runs": [{"case": "A", "duraton": 1}]})", "duration"},
        {"--suite", R"({"runs": [{"case": "A", "set": {"mode": 1}}]})", "modes"},
        {"--suite", R"({"runs": [{"case": "A"}, {"case": "AL"}]})", "second time"},
        {"--suite", R"({"baseline": "none.json", "runs": [{"case": "A"}]})", "does not exist"},
    }));
    const Scratch scratch;
    scratch.write("bad.json", text);
    Words words{"run", flag, "bad.json", "--out", "out"};
    if (flag == "--baseline") words.emplace_back("A");
    const Outcome outcome = run_program(scratch, words);
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, Contains("bad.json") && Contains(hint));
    CHECK_FALSE(exists(scratch / "out"));
}

TEST_CASE("a suite finds its files beside it, and a flag overrides it", "[gate]") {
    const Scratch scratch;
    scratch.write("next.csv", steady_history(-1.25));
    script_solver(scratch, "cp '{manifest_dir}/next.csv' history.csv");
    scratch.write("ci/tight.json", R"({"cases": {"AS": {"u_pV": "1%"}}})");
    scratch.write("ci/suite.json", R"({"runs": [
        {"case": "A", "solver": "../stub.json", "resolution": [12, 16], "tolerance": "tight.json"},
        {"case": "AS", "solver": "../stub.json", "name": "small", "tolerance": "tight.json"}]})");
    const Outcome outcome = run_program(scratch, {"run", "--suite", "ci/suite.json", "--json"});
    CHECK(outcome.status == 1);
    CHECK(outcome.run(1).at("verdict").string() == "pass");
    CHECK(outcome.run(2).at("name").string() == "small");
    CHECK(run_program(scratch, {"run", "--suite", "ci/suite.json", "--tolerance", "paper"}).status == 0);
    CHECK(run_program(scratch, {"run", "A", "--suite", "quick"}).status == 2);
    CHECK_THAT(run_program(scratch, {"list"}).out, Contains("quick") && Contains("full"));
}

TEST_CASE("the full suite holds every run that the paper names", "[gate]") {
    const std::vector<harness::RunPlan> plans = harness::plan_suite("full", {}).plans;
    Words names;
    for (const harness::RunPlan& plan : plans) {
        names.push_back(plan.name);
        if (plan.coarser_run) CHECK(plans.at(*plan.coarser_run).name.substr(0, 3) == plan.name.substr(0, 3));
    }
    CHECK(names.size() == 8 + 16);
    for (const PublishedRun& row : reference::published_runs()) CHECK(contains(names, row.name));
    for (const reference::Case& benchmark : reference::all_cases())
        CHECK(contains(names, benchmark.name) == benchmark.is_the_papers());
}
