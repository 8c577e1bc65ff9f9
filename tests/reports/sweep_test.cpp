#include "reports/gating.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::testing {
namespace {

/// A solver with the options `gain` and `wall`, which hands in case A's fall.
void write_solver_with_options(const Scratch& scratch) {
    scratch.write("fall.csv", steady_history(-1.285));
    scratch.write("options.json", R"({"name": "s", "provides": ["history"],
        "command": ["sh", "-c", "cp '{manifest_dir}/fall.csv' history.csv"],
        "options": {"gain": {"min": 0, "max": 100}, "wall": {"choices": ["soft", "hard", "soft,hard"]}}})");
}

Words names_of_runs(const Outcome& outcome) {
    INFO(outcome.err);
    REQUIRE(outcome.status == 0);
    const Json report = outcome.report();
    Words names;
    for (const Json& run : report.at("runs").items()) names.push_back(run.at("name").string());
    return names;
}

}  // namespace

TEST_CASE("a list of an option's values is crossed with the resolutions, resumed and gated", "[sweep]") {
    const Scratch scratch;
    write_solver_with_options(scratch);
    const auto run = [&](Words more) {
        more.insert(more.begin(), {"run", "A", "--solver", "options.json", "--json"});
        return run_program(scratch, more);
    };
    const Outcome first = run({"--set", "gain=0.50,2", "--resolution", "8,12", "--out", "old"});
    const Words names{"A-s-8-gain-0.5", "A-s-12-gain-0.5", "A-s-8-gain-2", "A-s-12-gain-2"};
    CHECK(names_of_runs(first) == names);
    CHECK(Json::read(scratch / "old/A-s-8-gain-2/request.json").at("options").at("gain").number() == 2);
    CHECK_THAT(run_program(scratch, {"table", "old"}).out, Contains("s gain=0.5") && Contains("s gain=2"));
    bless(scratch);
    CHECK(names_of_runs(run({"--set", "gain=.5, 2", "--resolution", "8,12", "--out", "old", "--resume",
                             "--baseline", "base.json"})) == names);

    CHECK(names_of_runs(run({"--set", "wall=hard,soft"})) == Words{"A-s-24-wall-hard", "A-s-24-wall-soft"});
    CHECK(names_of_runs(run({"--set", "wall=soft,hard"})) == Words{"A-s-24"});
    std::string many = "gain=0";
    for (int i = 1; i <= 500; ++i) many += fmt::format(",{}", i / 10.0);
    for (const auto& [option, said] : {std::pair<std::string, std::string>{"gain=1,1.0", "twice"},
                                       {"gain=1,", "numbers from 0 to 100"},
                                       {"wall=hard,wet", "\"wet\""},
                                       {many, "1002 runs, and the limit is 1000"}}) {
        const Outcome refused = run({"--set", option, "--resolution", "8,12"});
        CHECK(refused.status == 2);
        CHECK_THAT(refused.err, Contains(said));
    }
}

TEST_CASE("a suite sweeps a list, and an undeclared option keeps its commas", "[sweep]") {
    const Scratch scratch;
    write_solver_with_options(scratch);
    scratch.write("suite.json", R"({"runs": [{"name": "fall", "case": "A", "set": {"gain": [1, 2]}}]})");
    CHECK(names_of_runs(run_program(scratch, {"run", "--suite", "suite.json", "--solver", "options.json",
                                              "--json"})) == Words{"fall-gain-1", "fall-gain-2"});
    const Outcome plain = run_with(scratch, steady_history(-1.285), {"A", "--set", "blocks=2,2,4"});
    CHECK(names_of_runs(plain).size() == 1);
    CHECK(plain.run().at("options").at("blocks").string() == "2,2,4");
    CHECK_THAT(plain.err, Contains("--set blocks is given to the solver as one value"));
    CHECK_THAT(
        run_program(scratch, {"run", "--suite", "suite.json", "--solver", script_solver(scratch, "true")})
            .err,
        Contains("only a declared option can be swept"));
}

TEST_CASE("{resolution} stands for each path's resolution", "[sweep]") {
    const Scratch scratch;
    // In lattice units with g = 0.01 and a density ratio of 1.5, u_g is sqrt(0.005 d).
    for (const int cells : {8, 18}) {
        const double speed = std::sqrt(0.005 * cells);
        std::string text = "t,u,v,w\n";
        for (int t = 0; t <= 80; ++t) text += fmt::format("{},0,0,{}\n", t * cells / speed, -1.285 * speed);
        scratch.write(fmt::format("d{}.csv", cells), text);
    }
    const auto check = [&](Words more) {
        more.insert(more.begin(),
                    {"check", "--case", "A", "--gravity", "0.01", "--diameter", "{resolution}", "--json"});
        return run_program(scratch, more);
    };
    const Outcome both = check({"d8.csv", "d18.csv", "--resolution", "8,18", "--name", "lb{resolution}"});
    CHECK(names_of_runs(both) == Words{"lb8", "lb18"});
    for (const std::size_t i : {0, 1}) {
        CHECK_THAT(measured(both.run(i), "u_pV"), WithinAbs(-1.285, 1e-6));
        CHECK(both.run(i).at("solver").string() == "lbN");
    }
    CHECK(both.run(1).at("options").at("diameter").string() == "18");
    CHECK(names_of_runs(check({"d{resolution}.csv", "--resolution", "8,18"})) == Words{"A-8", "A-18"});
    CHECK_THAT(check({"d8.csv", "--resolution", "8", "--field", "flow{resolution}.vti"}).err,
               Contains("flow8.vti"));
    const Outcome refused = check({"d8.csv"});
    CHECK(refused.status == 2);
    CHECK_THAT(refused.err, Contains("--diameter") && Contains("Add --resolution"));
}

}  // namespace spherebench::testing
