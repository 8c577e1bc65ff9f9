#include "reports/gating.hpp"

namespace spherebench::testing {

TEST_CASE("a run that fails only on accuracy is gated on its drift alone", "[gate]") {
    const Scratch scratch;
    const bool is_launched = GENERATE(false, true);
    const auto judge = [&](const std::string& history, Words more) {
        scratch.write("mine.csv", history);
        more.insert(more.begin(), "A");
        if (is_launched) return run_with(scratch, history, more);
        more.insert(more.begin(), {"check", "mine.csv", "--json", "--case"});
        return run_program(scratch, more);
    };
    REQUIRE(judge(steady_history(-1.1), {"--out", "old"}).status == 1);
    CHECK_THAT(run_program(scratch, {"bless", "old", "--to", "base.json"}).err,
               Contains("the gate will pass"));
    const Outcome same = judge(steady_history(-1.1003), {"--baseline", "base.json", "--out", "same"});
    CHECK(same.status == 0);
    CHECK(same.run().at("excused").strings() == Words{"u_pV"});
    CHECK(same.run().at("without_baseline").at("verdict").string() == "fail");
    CHECK_THAT(contents(scratch / "same/report.md"),
               Contains("## spherebench: pass (misses the reference: u_pV"));
    // A gated folder may be blessed in its turn.
    bless(scratch, "same");
    CHECK(judge(steady_history(-1.1), {"--baseline", "base.json"}).status == 0);

    // A drift fails, also towards the reference.
    for (const double speed : {-1.097, -1.285})
        CHECK(status_of(judge(steady_history(speed), {"--baseline", "base.json"}).run(), "drift:u_pV") ==
              "fail");
    CHECK(judge(steady_history(-1.1), {"--baseline", "base.json", "--tolerance", "5%"}).status == 1);
    CHECK(judge(steady_history(-1.1), {"--baseline", "base.json", "--galileo", "100"}).status == 1);
    CHECK(judge(steady_history(-1.1), {"--baseline", "base.json", "--require", "field"}).status == 4);
}

TEST_CASE("a baseline excuses no wrong regime and no broken law, nor an error beside them", "[gate]") {
    const Scratch scratch;
    const auto [history, name, failed] = GENERATE(table<std::string, std::string, std::string>(
        {{steady_history(-1.1), "B", "regime"}, {steady_history(-1.1, 0, 0.05), "A", "horizontal_spin"}}));
    scratch.write("mine.csv", history);
    REQUIRE(run_program(scratch, {"check", "mine.csv", "--case", name, "--out", "old"}).status == 1);
    CHECK_THAT(run_program(scratch, {"bless", "old", "--to", "base.json"}).err,
               !Contains("the gate will pass"));
    const Outcome gated =
        run_program(scratch, {"check", "mine.csv", "--case", name, "--baseline", "base.json", "--json"});
    CHECK(status_of(gated.run(), failed) == "fail");
    CHECK(status_of(gated.run(), "u_pV") == "fail");
}

TEST_CASE("a record that is plainly off before it has settled is blessed by its history", "[gate]") {
    const Scratch scratch;
    const auto check = [&](double speed, Words more) {
        std::string text = "t,u,v,w\n";
        for (int t = 0; t <= 400; ++t)
            text += fmt::format("{},0,0,{}\n", t / 10.0, speed * (1 - std::exp(-t / 120.0)));
        scratch.write("mine.csv", text);
        more.insert(more.begin(), {"check", "mine.csv", "--json", "--case", "A"});
        return run_program(scratch, more);
    };
    const Outcome first = check(-0.8, {"--out", "old"});
    REQUIRE(first.run().at("regime").string() == "transient");
    REQUIRE(first.status == 1);
    bless(scratch);
    const Outcome same = check(-0.8, {"--baseline", "base.json"});
    CHECK(same.status == 0);
    CHECK(same.run().at("excused").strings() == Words{"u_pV"});
    CHECK(status_of(check(-0.803, {"--baseline", "base.json"}).run(), "drift:w") == "fail");
}

TEST_CASE("the curve of a slow fall is held as closely as that of a fast one", "[gate]") {
    const Scratch scratch;
    const double speed = GENERATE(0.15, 1.0);
    const auto check = [&](double relaxation, Words more) {
        std::string text = "t,u,v,w\n";
        for (int t = 0; t <= 800; ++t)
            text += fmt::format("{},0,0,{}\n", t / 20.0, -speed * (1 - std::exp(-t / 20.0 / relaxation)));
        scratch.write("mine.csv", text);
        more.insert(more.begin(), {"check", "mine.csv", "--json", "--case", "drop", "--galileo", "3",
                                   "--density-ratio", "2"});
        return run_program(scratch, more);
    };
    check(2, {"--out", "old"});
    bless(scratch);
    CHECK(status_of(check(2.004, {"--baseline", "base.json"}).run(), "drift:curve:fall") == "pass");
    CHECK(status_of(check(2.2, {"--baseline", "base.json"}).run(), "drift:curve:fall") == "fail");
}

}  // namespace spherebench::testing
