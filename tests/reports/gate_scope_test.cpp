// What a baseline does not hold never passes unjudged, and what it holds does not depend on the rows' times.
#include <random>

#include "reports/gating.hpp"
#include "spherebench/support/text.hpp"

using namespace spherebench;
using namespace spherebench::testing;

namespace {

/// Case A's fall, whose speed changes by the factor `late` after t = 12.
std::string fall_of_A(double end, double late = 1, double spin = 0) {
    std::string text = "t,u,v,w,omega_x,omega_y,omega_z\n";
    for (int row = 0; row <= 2 * end; ++row) {
        const double t = row / 2.0;
        const double factor = t > 12 ? late + (1 - late) * std::exp((12 - t) / 3) : 1;
        text += fmt::format("{},0,0,{},0,0,{}\n", t, -1.285 * factor * (1 - std::exp(-t / 2)), spin);
    }
    return text;
}

/// The header, the first and the last row, and every `step`th row from `first` on.
std::string every(const std::string& table, std::size_t step, std::size_t first = 0) {
    const Words lines = split(trim(table), '\n');
    std::string text = lines[0] + "\n";
    for (std::size_t row = 1; row < lines.size(); ++row) {
        if (row == 1 || row + 1 == lines.size() || (row - 1) % step == first) text += lines[row] + "\n";
    }
    return text;
}

}  // namespace

TEST_CASE("times after a short baseline are judged by the reference, or are inconclusive", "[gate]") {
    const Scratch scratch;
    run_with(scratch, fall_of_A(10), {"A", "--duration", "10", "--out", "old"});
    bless(scratch);
    const auto gate = [&](double end, double late) {
        return run_with(scratch, fall_of_A(end, late),
                        {"A", "--duration", fmt::format("{}", end), "--baseline", "base.json"});
    };
    CHECK(gate(10, 1).status == 0);
    CHECK(gate(100, 1).status == 0);
    CHECK(status_of(gate(100, 1.5).run(), "u_pV") == "fail");
    const Outcome unsettled = gate(15, 1.5);
    CHECK(unsettled.status == 4);
    CHECK_THAT(unsettled.err, Contains("after t = 10") && Contains("duration was 10 and is now 15"));
    // A solver that runs on past its duration, and a record that `check` is given, are held alike.
    CHECK(
        run_with(scratch, fall_of_A(14, 1.5), {"A", "--duration", "10", "--baseline", "base.json"}).status ==
        4);
    CHECK(run_program(scratch, {"check", "next.csv", "--case", "A", "--name", "A-stub", "--resolution", "24",
                                "--baseline", "base.json"})
              .status == 4);
}

TEST_CASE("without a reference, what a baseline does not hold is inconclusive", "[gate]") {
    const Scratch scratch;
    const auto run = [&](double end, Words more) {
        more.insert(more.begin(), {"custom", "--galileo", "144", "--density-ratio", "2"});
        return run_with(scratch, fall_of_A(end), more).status;
    };
    run(40, {"--duration", "40", "--out", "old"});
    bless(scratch);
    CHECK(run(40, {"--duration", "40", "--baseline", "base.json"}) == 0);
    CHECK(run(80, {"--duration", "80", "--baseline", "base.json"}) == 4);
    CHECK(run(40, {"--duration", "40", "--baseline", "base.json", "--realizations", "2"}) == 4);
    run(80, {"--out", "settled"});
    bless(scratch, "settled");
    CHECK(run(80, {"--baseline", "base.json"}) == 0);
    CHECK(run(80, {"--baseline", "base.json", "--realizations", "2"}) == 4);
}

TEST_CASE("a spin that a short baseline lacks is not passed unjudged", "[gate]") {
    const Scratch scratch;
    run_with(scratch, short_history(0.1, 10, 0.1, false), {"B", "--duration", "10", "--out", "old"});
    bless(scratch);
    CHECK(
        run_with(scratch, short_history(0.1), {"B", "--duration", "10", "--baseline", "base.json"}).status ==
        4);
}

TEST_CASE("blessing a run keeps the others, and a run that the baseline lacks is inconclusive", "[gate]") {
    const Scratch scratch;
    run_with(scratch, fall_of_A(70), {"A", "--resolution", "10,20", "--out", "old"});
    bless(scratch, "old/A-stub-10");
    const Words gated{"A", "--resolution", "10,20", "--baseline", "base.json"};
    Words into = gated;
    into.insert(into.end(), {"--out", "my runs"});
    const Outcome lacking = run_with(scratch, fall_of_A(70), into);
    CHECK(lacking.status == 4);
    CHECK_THAT(lacking.err, Contains("spherebench bless 'my runs/A-stub-20' --to base.json"));
    bless(scratch, "my runs/A-stub-20");
    CHECK(run_with(scratch, fall_of_A(70), gated).status == 0);

    const Words one{"A", "--resolution", "20", "--baseline", "base.json"};
    const Outcome missing = run_with(scratch, fall_of_A(70), one);
    CHECK(missing.status == 1);
    CHECK_THAT(missing.out, Contains("resolution 10") && Contains("--replace"));
    REQUIRE(run_program(scratch, {"bless", "old/A-stub-20", "--to", "base.json", "--replace"}).status == 0);
    CHECK(run_with(scratch, fall_of_A(70), one).status == 0);
}

TEST_CASE("a change of resolution or of an option is named as the cause", "[gate]") {
    const Scratch scratch;
    scratch.write("next.csv", fall_of_A(10));
    script_solver(scratch, "cp '{manifest_dir}/next.csv' history.csv");
    scratch.write("suite.json",
                  R"({"runs": [{"name": "short", "case": "A", "solver": "stub.json", "duration": 10,
                                              "resolution": 12, "set": {"cfl": 0.3, "api_token": "MADE-UP"}}]})");
    run_program(scratch, {"run", "--suite", "suite.json", "--out", "old"});
    bless(scratch);
    CHECK_THAT(contents(scratch / "base.json"), !Contains("MADE-UP"));
    const auto gate = [&](const std::string& flag, const std::string& value) {
        return run_program(scratch, {"run", "--suite", "suite.json", "--baseline", "base.json", flag, value});
    };
    CHECK(gate("--threads", "1").status == 0);
    for (const auto& [flag, value, named] :
         {std::array{"--resolution", "8", "resolution was 12 and is now 8"},
          {"--set", "cfl=0.2", "cfl was 0.3 and is now 0.2"},
          {"--set", "scheme=upwind", "scheme was not set and is now \"upwind\""}}) {
        const Outcome outcome = gate(flag, value);
        CHECK(outcome.status == 1);
        CHECK_THAT(outcome.out, Contains(named) && Contains("spherebench bless spherebench-runs/"));
    }
}

TEST_CASE("physics and G hold under every baseline, and bless names what fails", "[gate]") {
    const Scratch scratch;
    const auto bless_and_gate = [&](const std::string& history, Words more, const std::string& warning) {
        more.insert(more.begin(), {"A", "--duration", "70"});
        const std::string out = "out-" + warning;
        Words first = more;
        first.insert(first.end(), {"--out", out});
        REQUIRE(run_with(scratch, history, first).status == 1);
        CHECK_THAT(run_program(scratch, {"bless", out, "--to", "base.json"}).err,
                   Contains("check of " + warning));
        std::string text = contents(scratch / "base.json");
        const std::size_t key = text.find("\"relative_drift\"");
        if (key != std::string::npos) scratch.write("base.json", text.erase(key, text.find('\n', key) - key));
        more.insert(more.end(), {"--baseline", "base.json", "--out", out + "-gated"});
        return run_with(scratch, history, more);
    };
    CHECK(status_of(bless_and_gate(fall_of_A(70, 1, 0.05), {}, "vertical_spin").run(), "vertical_spin") ==
          "fail");
    CHECK(status_of(bless_and_gate(fall_of_A(70), {"--galileo", "100"}, "G").run(), "G") == "fail");
    const Outcome excused = bless_and_gate(fall_of_A(70, 1.95), {}, "u_pV");
    CHECK(excused.status == 0);
    CHECK_THAT(excused.out, Contains("the run fails u_pV"));
    CHECK_THAT(run_program(scratch, {"bless", "out-u_pV-gated", "--to", "base.json"}).err,
               Contains("check of u_pV"));
    // The user's own tolerance is never set aside.
    CHECK(run_with(scratch, fall_of_A(70, 1.95),
                   {"A", "--duration", "70", "--baseline", "base.json", "--tolerance", "5%"})
              .status == 1);
}

TEST_CASE("a baseline's own limit is applied, or keeps the run from passing", "[gate]") {
    const Scratch scratch;
    const Words check{"check", sample("C.csv"), "--case", "C", "--json"};
    const auto gate = [&](const std::string& limits) {
        Json file = Json::read(scratch / "base.json");
        file.set("limits", Json::parse(limits, "limits"));
        file.write(scratch / "base.json");
        Words words = check;
        words.insert(words.end(), {"--baseline", "base.json"});
        return run_program(scratch, words);
    };
    run_program(scratch, {"check", sample("C.csv"), "--case", "C", "--out", "old"});
    bless(scratch);
    const Json run = gate(R"({"u_pV": 0.00025})").run();
    const auto& checks = run.at("checks").items();
    CHECK(std::ranges::count_if(checks, [](const Json& one) {
              return one.at("quantity").string() == "drift:u_pV_mean" &&
                     one.at("tolerance").number() == 0.00025;
          }) == 1);
    CHECK(gate(R"({"L_r": 0.01})").status == 4);
}

TEST_CASE("a real impulsive start has not drifted when it is written at other times", "[gate]") {
    const Scratch scratch;
    // The rows that are handed in are along z.
    const auto start = [](double gain) {
        std::string text = "t,fx,fy,fz\n";
        for (const std::string& line : split(trim(contents(sample("real/gerris-start-12.txt"))), '\n')) {
            const Words cells = split(line, ' ');
            if (cells[0] != "t") text += fmt::format("{},0,0,{}\n", cells[0], gain * std::stod(cells[1]));
        }
        return text;
    };
    const auto [blessed, step, first] = GENERATE(table<std::size_t, std::size_t, std::size_t>(
        {{1, 2, 0}, {1, 2, 1}, {1, 3, 0}, {1, 3, 1}, {1, 3, 2}, {3, 1, 0}, {5, 1, 0}, {2, 3, 1}}));
    CAPTURE(blessed, step, first);
    run_with(scratch, every(start(1), blessed), {"fixed-100", "--duration", "5", "--out", "old"});
    bless(scratch);
    const Words gated{"fixed-100", "--duration", "5", "--baseline", "base.json"};
    CHECK(run_with(scratch, every(start(1), step, first), gated).status == 0);
    CHECK(run_with(scratch, every(start(1.004), step, first), gated).status == 1);
}

TEST_CASE("a smooth history at random times passes its baseline, and a drift of 0.3% never does", "[gate]") {
    const Scratch scratch;
    std::mt19937 random(GENERATE(1U, 2U, 3U));
    const std::string name = GENERATE("A", "release");
    const auto history = [&](double gain) {
        std::uniform_real_distribution spacing(0.5, 1.5);
        const double mean = std::uniform_real_distribution(0.01, 0.3)(random);
        std::string text = "t,u,v,w\n";
        double t = 0;
        while (t < 20) {
            text += fmt::format("{},0,0,{}\n", t, -0.89 * gain * std::tanh(t / 3.7));
            t += mean * spacing(random);
        }
        return text + fmt::format("20,0,0,{}\n", -0.89 * gain * std::tanh(20 / 3.7));
    };
    // A is stored as a history, and the release by its speeds and its curve.
    Words words{name, "--tolerance", "20%"};
    if (name == "A") words = {name, "--duration", "20"};
    Words first = words;
    first.insert(first.end(), {"--out", "old"});
    run_with(scratch, history(1), first);
    bless(scratch);
    words.insert(words.end(), {"--baseline", "base.json"});
    CHECK(run_with(scratch, history(1), words).status == 0);
    CHECK(run_with(scratch, history(1.003), words).status == 1);
}

TEST_CASE("a rippling fall that is written at other times does not fail its baseline", "[gate]") {
    const Scratch scratch;
    const auto fall = [](double gain) {
        std::string text = "t,u,v,w\n";
        for (int row = 0; row <= 2000; ++row) {
            const double t = row / 100.0;
            text += fmt::format("{},0,0,{}\n", t,
                                -0.89 * gain * std::tanh(t / 3.7) * (1 + 0.004 * std::sin(43 * t)));
        }
        return text;
    };
    run_with(scratch, fall(1), {"release", "--out", "old"});
    bless(scratch);
    const Words gated{"release", "--tolerance", "20%", "--baseline", "base.json"};
    CHECK(run_with(scratch, fall(1.002), gated).status == 1);
    for (const std::size_t step : {13, 29, 47}) {
        const int status = run_with(scratch, every(fall(1), step), gated).status;
        CHECK((status == 0 || status == 4));
        CHECK(run_with(scratch, every(fall(1.04), step), gated).status == 1);
    }
}

TEST_CASE("earlier times, other quantities and realizations that drift apart do not pass a baseline",
          "[gate]") {
    const Scratch scratch;
    const std::string whole = fall_of_A(10);
    run_with(scratch, whole.substr(0, whole.find('\n')) + whole.substr(whole.find("\n8,")),
             {"A", "--duration", "10", "--out", "old"});
    bless(scratch);
    CHECK(run_with(scratch, whole, {"A", "--duration", "10", "--baseline", "base.json"}).status == 4);

    const auto check = [&](const std::string& line) {
        return run_program(scratch,
                           split("check " + line + " --case custom --galileo 178 --density-ratio 1.5", ' '))
            .status;
    };
    for (const auto& [name, factor] : {std::pair{"a", 1.0}, {"b", 1.0004}, {"high", 1.03}, {"low", 0.9704}})
        scratch.write(name, steady_history(-1.356 * factor, 0.1245, 0.0137));
    check("a b --out pair");
    REQUIRE(run_program(scratch, {"bless", "pair", "--to", "pair.json"}).status == 0);
    CHECK(check("b a --baseline pair.json") == 0);
    CHECK(check("high low --baseline pair.json") == 1);
    check("a --columns omega_x=none --out spinless");
    REQUIRE(run_program(scratch, {"bless", "spinless", "--to", "spinless.json"}).status == 0);
    CHECK(check("a --baseline spinless.json") == 4);

    // A comment would be lost.
    scratch.write("pair.json", "// Checked by eye.\n" + contents(scratch / "pair.json"));
    CHECK(run_program(scratch, {"bless", "pair", "--to", "pair.json"}).status == 2);
}
