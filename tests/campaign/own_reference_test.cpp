// References that are computed for the user's set-up. The expected values are an independent solver's.
#include <fmt/core.h>

#include <cmath>
#include <sstream>

#include "helpers/catch.hpp"
#include "helpers/program.hpp"

namespace spherebench::testing {
namespace {

using Words = std::vector<std::string>;

/// Runs the words of `line`, and then `more`, with --json.
Outcome command(const Scratch& scratch, const std::string& line, const Words& more = {}) {
    Words words;
    std::istringstream stream(line);
    for (std::string word; stream >> word;) words.push_back(word);
    words.insert(words.end(), more.begin(), more.end());
    words.emplace_back("--json");
    return run_program(scratch, words);
}

const char* const boxed_drop =
    "check --case drop --galileo 30 --density-ratio 2.5 --domain cylinder:4.514,4,8";

/// drop_box.csv, with each time and speed changed.
template <class Change>
std::string changed_drop(const Scratch& scratch, Change change) {
    std::istringstream rows(contents(sample("drop_box.csv")));
    std::string text = "t,w\n";
    std::string row;
    std::getline(rows, row);
    while (std::getline(rows, row)) {
        std::istringstream cells(row);
        double t = 0, u = 0, v = 0, w = 0;
        char comma = 0;
        cells >> t >> comma >> u >> comma >> v >> comma >> w;
        text += change(t, w);
    }
    return scratch.write("changed.csv", text).string();
}

std::string row_of(double t, double w) {
    return fmt::format("{},{}\n", t, w);
}

}  // namespace

TEST_CASE("the references of a sweep have the independent drag and wake, and judge a sweep") {
    const Scratch scratch;
    const Outcome sweep =
        command(scratch, "reference fixed --reynolds 10,50 --domain box:8,4,12 --out right");
    REQUIRE(sweep.status == 0);
    CHECK_THAT(measured(sweep.run(0), "C_D"), WithinRel(4.4669, 1e-3));
    CHECK_THAT(measured(sweep.run(1), "C_D"), WithinRel(1.6121, 1e-3));
    CHECK_THAT(measured(sweep.run(1), "L_r"), WithinAbs(0.409, 0.003));
    CHECK(sweep.run(1).at("uncertainty").at("C_D").number() > 0);

    scratch.write("10.csv", "Cd,Cl\n4.47,0\n");
    scratch.write("50.csv", "Cd,Cl\n1.65,0\n");
    for (const std::string how : {"--domain box:8,4,12", "--reference right"}) {
        const Outcome judged = command(
            scratch, "check 10.csv 50.csv --case fixed --reynolds 10,50 --steady --tolerance 1% " + how);
        CHECK(judged.status == 1);
        CHECK(status_of(judged.run(0), "C_D") == "pass");
        CHECK(status_of(judged.run(1), "C_D") == "fail");
    }
    const Outcome unjudged = command(scratch, "check 50.csv --case fixed --reynolds 50 --steady");
    CHECK(unjudged.run().at("verdict").string() == "measured");
    CHECK_THAT(unjudged.out, Contains("give --domain"));
}

TEST_CASE("a verdict that hangs on the reference's uncertainty is inconclusive", "[false-pass]") {
    const Scratch scratch;
    // A cylinder stands for a box 3 wide to 0.5%.
    const double right =
        measured(command(scratch, "reference fixed --reynolds 10 --domain box:3,4,8").run(), "C_D");
    for (const auto& [error, status] : {std::pair{0.002, 0}, {0.008, 4}, {0.012, 4}, {0.018, 1}}) {
        scratch.write("drag.csv", fmt::format("Cd,Cl\n{},0\n", right * (1 + error)));
        CHECK(command(scratch,
                      "check drag.csv --case fixed --reynolds 10 --steady --domain box:3,4,8 --tolerance 1%")
                  .status == status);
    }
}

TEST_CASE("a drop is judged on its whole curve", "[false-pass]") {
    const Scratch scratch;
    const auto judged = [&](auto change) {
        return command(scratch, boxed_drop, {changed_drop(scratch, change), "--tolerance", "0.003"});
    };
    CHECK(judged(row_of).status == 0);
    // A hold, a rough first half time unit, and a short record.
    CHECK(judged([](double t, double w) {
              return (t == 0 ? row_of(0, 0) + row_of(0.5, 0) : "") + row_of(t + 1, w);
          }).status == 0);
    CHECK(judged([](double t, double w) { return row_of(t, w * (1 + 0.07 * std::exp(-t / 0.15))); }).status ==
          0);
    CHECK(judged([](double t, double w) { return t < 3 ? row_of(t, w) : ""; }).status == 0);
    // A clock that is 3% slow leaves the peak alone.
    const Outcome slow = judged([](double t, double w) { return row_of(1.03 * t, w); });
    CHECK(status_of(slow.run(), "u_pV_peak") == "pass");
    CHECK(status_of(slow.run(), "curve:fall") == "fail");
    CHECK(judged([](double t, double w) { return t < 1 ? row_of(t, w) : ""; }).status == 4);
    CHECK(judged([](double t, double w) { return t > 12 ? row_of(t, w) : ""; }).status == 4);
}

TEST_CASE("a stop in the middle of a vessel does not pass, and a missing start is named", "[false-pass]") {
    const Scratch scratch;
    const std::string stopped =
        changed_drop(scratch, [](double t, double w) { return row_of(t, t < 6 ? w : 0); });
    CHECK(
        command(scratch, "check --case drop --galileo 30 --density-ratio 2.5 --domain jar:20,8,4", {stopped})
            .status == 4);
    const std::string late =
        changed_drop(scratch, [](double t, double w) { return t > 4 ? row_of(t, w) : ""; });
    CHECK_THAT(command(scratch, boxed_drop, {late}).run().at("coverage").dump(),
               Contains("the start of the fall"));
}

TEST_CASE("a hold with noise is a hold") {
    const Scratch scratch;
    const std::string file = changed_drop(scratch, [](double t, double w) {
        return t == 0 ? row_of(0, 1e-5) + row_of(1, -3e-5) + row_of(2, 2e-5) : row_of(t + 2, w);
    });
    CHECK(command(scratch, boxed_drop, {file, "--tolerance", "0.003"}).status == 0);
}

TEST_CASE("a slow sphere's reference is Stokes's, and rows that miss its acceleration say so") {
    const Scratch scratch;
    CHECK_THAT(measured(command(scratch, "reference custom --galileo 0.4 --density-ratio 2").run(), "u_pV"),
               WithinRel(-0.4 / 18, 3e-3));
    std::string rows = "t,w\n0,0\n";
    for (int t = 2; t <= 20; t += 2) rows += row_of(t, -0.026);
    scratch.write("sparse.csv", rows);
    CHECK_THAT(command(scratch, "check sparse.csv --case drop --galileo 0.5 --density-ratio 2")
                   .run()
                   .at("coverage")
                   .dump(),
               Contains("the acceleration"));
}

TEST_CASE(
    "a run is asked for the domain of its reference, and a slow flow's pressure has a limit in proportion") {
    const Scratch scratch;
    REQUIRE(command(scratch, "reference fixed --reynolds 0.01 --domain box:4,4,8 --out right").status == 0);
    const Outcome outcome = command(scratch, "run fixed --reference right --solver axisymmetric");
    CHECK(outcome.status == 0);
    CHECK(outcome.run().at("domain").string() == "box:4,4,8");
    CHECK(status_of(outcome.run(), "stagnation") == "pass");
}

TEST_CASE("the independent falls in the tank pass at 1.2%") {
    const Scratch scratch;
    const std::string name = GENERATE("tank-1", "tank-4");
    const Outcome outcome =
        command(scratch, "check --tolerance 0.012 --case " + name, {sample(name + ".csv")});
    CHECK(outcome.status == 0);
    CHECK(status_of(outcome.run(), "curve:fall") == "pass");
    // The experiment is 3.5% faster in tank-1, and 0.6% in tank-4.
    CHECK(
        command(scratch, "check --reference paper --tolerance 0.012 --case " + name, {sample(name + ".csv")})
            .status == (name == "tank-1" ? 1 : 0));
}

TEST_CASE("real codes' falls pass, and fail with a wrong mass", "[false-pass]") {
    const Scratch scratch;
    const auto [line, right, wrong] = GENERATE(table<std::string, std::string, std::string>({
        {"check --case tank-4 --diameter 0.015 --gravity 9.81 --viscosity 6.042e-5", "walberla-tank4-9",
         "walberla-tank4-6-mass"},
        {"check --case drop --domain box:4,3,7 --diameter 8 --viscosity 0.03 --galileo 30 --density-ratio "
         "2.5 --time-step 1",
         "lattice-drop-8", "lattice-drop-8-mass"},
    }));
    CHECK(command(scratch, line, {sample("real/" + right + ".txt")}).status == 0);
    CHECK(status_of(command(scratch, line, {sample("real/" + wrong + ".txt")}).run(), "curve:fall") ==
          "fail");
}

TEST_CASE("a plugin's request carries the domain, in which it is judged") {
    const Scratch scratch;
    scratch.write(
        "code/solver.json",
        fmt::format(R"({{"name": "code", "provides": ["history"], "command": ["cp", "{}", "history.csv"]}})",
                    sample("drop_box.csv")));
    const auto in = [&](const std::string& domain, const std::string& folder) {
        return command(scratch,
                       "run drop --galileo 30 --density-ratio 2.5 --solver code/solver.json --tolerance 1% "
                       "--duration 20",
                       {"--domain", domain, "--out", folder});
    };
    const Outcome boxed = in("box:4,4,8", "boxed");
    CHECK(boxed.status == 0);
    const Json request = Json::parse(
        contents(scratch / "boxed" / boxed.run().at("name").string() / "request.json"), "request");
    CHECK(request.at("domain").at("width").number() == 4);
    CHECK(request.at("domain").at("downstream").number() == 8);
    CHECK(in("unbounded", "free").status == 1);
}

TEST_CASE("a set-up that no solver can vouch for is refused") {
    const Scratch scratch;
    const auto [line, said] = GENERATE(table<std::string, std::string>({
        {"reference fixed --reynolds 50 --domain box:2.5,4,8", "under 3 diameters wide"},
        {"reference fixed --reynolds 50 --domain jar:5,4,8", "closed"},
        {"reference drop --galileo 200 --density-ratio 2 --domain jar:5,8,2", "may not be axisymmetric"},
        {"reference fixed --reynolds 900", "500"},
        {"reference drop --galileo 30", "--density-ratio"},
    }));
    const Outcome outcome = command(scratch, line);
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, Contains(said));
}

TEST_CASE("the cache serves an entry, and a damaged or unwritable one changes no result") {
    const Scratch scratch;
    const std::string program = SPHEREBENCH_BINARY_DIR "/bin/spherebench";
    const auto drag = [&](const std::string& cache) {
        const Outcome outcome =
            execute(scratch.path(), {"env", "SPHEREBENCH_CACHE=" + cache, program, "reference", "fixed",
                                     "--reynolds", "10", "--domain", "cylinder:6,3,6", "--json"});
        return measured(outcome.run(), "C_D");
    };
    const double first = drag("cache");
    const Path entry = std::filesystem::directory_iterator(scratch / "cache")->path();
    const std::string whole = contents(entry);
    const auto written = last_write_time(entry);
    CHECK(drag("cache") == first);
    CHECK(last_write_time(entry) == written);

    std::string altered = whole;
    const std::size_t digit = altered.find_first_of("123456789", altered.find("\"C_D\""));
    altered.at(digit) = altered.at(digit) == '7' ? '8' : '7';
    for (const std::string& damaged : {altered, whole.substr(0, whole.size() / 2), std::string()}) {
        write_file(entry, damaged);
        CHECK(drag("cache") == first);
        CHECK(contents(entry) == whole);
    }
    scratch.write("file", "");
    CHECK(drag("file/cache") == first);
}

}  // namespace spherebench::testing
