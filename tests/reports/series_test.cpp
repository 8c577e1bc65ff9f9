#include <cmath>
#include <functional>
#include <numbers>
#include <random>

#include "reports/helpers.hpp"
#include "spherebench/harness/judge/study.hpp"
#include "spherebench/reference/names.hpp"
#include "spherebench/reference/tolerance.hpp"
#include "spherebench/support/text.hpp"

using namespace spherebench;
using namespace spherebench::testing;

namespace {

/// The verdict at a limit of 1% on runs of case A with these errors of u_pV, in percent.
Verdict series_verdict(const std::vector<double>& resolutions, const std::vector<double>& errors) {
    static const harness::Tolerance strict = reference::parse_tolerance("strict");
    Report report;
    report.runs.reserve(resolutions.size());
    for (std::size_t i = 0; i < resolutions.size(); ++i) {
        const double error = errors[i] / 100;
        const Check check{.name = "u_pV",
                          .quantity = "u_pV",
                          .value = -1 - error,
                          .reference = -1,
                          .error = std::abs(error),
                          .signed_error = error};
        report.runs.push_back({{fmt::format("run-{}", i), "A", "code", resolutions[i]},
                               {.regime = "steady-vertical", .measured = {{"u_pV", check.value}}},
                               {.verdict = Verdict::fail,
                                .checks = {check},
                                .reference = {.name = "exact", .values = {{"u_pV", -1}}},
                                .converge = 0.01}});
    }
    report.studies = harness::study_runs(report.runs, {}, {});
    harness::judge_convergence(report, strict);
    return report.verdict;
}

Verdict verdict_of_law(const std::vector<double>& resolutions, double limit, double coarsest, double order) {
    std::vector<double> errors;
    errors.reserve(resolutions.size());
    for (const double resolution : resolutions)
        errors.push_back(limit + coarsest * std::pow(resolutions.front() / resolution, order));
    return series_verdict(resolutions, errors);
}

/// The factor by which a fall is too fast, from the spacing over the coarsest one and the time.
using FallFactor = std::function<double(double spacing, double time)>;

/// Checks the right fall of `release` on several grids, each spoilt by the factor.
Outcome check_falls(const Scratch& scratch, const FallFactor& factor,
                    const std::vector<std::string>& flags = {},
                    const std::vector<int>& resolutions = {8, 12, 16, 24}) {
    std::vector<std::string> words{"check", "--case", "release", "--converge", "1%"}, cells;
    const std::vector<std::string> lines = split(trim(read_file(sample("release.csv"), 1 << 20)), '\n');
    for (const int resolution : resolutions) {
        std::string text = "t,u,v,w\n";
        for (std::size_t i = 1; i < lines.size(); ++i) {
            const std::vector<std::string> row = split(lines[i], ',');
            const double time = parse_number(row.front()).value(), speed = parse_number(row.back()).value();
            text += fmt::format("{},0,0,{:.7g}\n", time, speed * factor(8.0 / resolution, time));
        }
        cells.push_back(std::to_string(resolution));
        words.insert(words.begin() + static_cast<long>(cells.size()), cells.back() + ".csv");
        scratch.write(cells.back() + ".csv", text);
    }
    words.insert(words.end(), {"--resolution", join(cells, ",")});
    words.insert(words.end(), flags.begin(), flags.end());
    return run_program(scratch, words);
}

Json check_in_series(const Outcome& outcome, const std::string& quantity) {
    const Json report = outcome.report();
    for (const Json& check : report.at("series").items().at(0).at("checks").items()) {
        if (check.at("quantity").string() == quantity) return check;
    }
    return {};
}

double second_order_fall(double spacing, double /*time*/) {
    return 1 - 0.2 * spacing * spacing;
}

}  // namespace

TEST_CASE("a series is judged by its limit, whatever the errors of its runs", "[series]") {
    const std::vector<double> grids =
        GENERATE(std::vector<double>{8, 12, 16, 24}, std::vector<double>{12, 15, 18, 24},
                 std::vector<double>{8, 16, 32, 64}, std::vector<double>{6, 8, 12, 16, 24, 32});
    const double sign = GENERATE(1, -1);
    CHECK(verdict_of_law(grids, 0, sign * 20, 2) == Verdict::pass);
    CHECK(verdict_of_law(grids, 0, sign * 10, 1) == Verdict::pass);
    CHECK(verdict_of_law(grids, 0.8, sign * 10, 1.5) == Verdict::pass);
    CHECK(verdict_of_law(grids, 3, sign * 20, 2) == Verdict::fail);
    CHECK(verdict_of_law(grids, -3, sign * 10, 1) == Verdict::fail);
    CHECK(verdict_of_law(grids, 1.2, sign * 5, 2) == Verdict::fail);
    // The finest grid is right by cancellation.
    CHECK(verdict_of_law(grids, sign * 3, -sign * 3 * std::pow(grids.back() / grids.front(), 2), 2) ==
          Verdict::fail);
    CHECK(verdict_of_law(grids, 0, sign * 0.15, -1) != Verdict::pass);
    CHECK(verdict_of_law(grids, 0, sign * 2, -1) != Verdict::pass);
}

TEST_CASE("an erratic series passes only well within the limit", "[series]") {
    const std::vector<double> grids{8, 12, 16, 24};
    CHECK(series_verdict(grids, {0.4, -0.3, 0.35, -0.2}) == Verdict::pass);
    CHECK(series_verdict(grids, {0.1, 0.3, 0.2, 0.25}) == Verdict::pass);
    CHECK(series_verdict(grids, {3, -3, 2, 0.1}) == Verdict::inconclusive);
    CHECK(series_verdict(grids, {3.1, 2.9, 3.05, 2.95}) == Verdict::fail);
    CHECK(series_verdict({20, 21, 22, 23}, {0.1, 0.3, 0.2, 0.25}) == Verdict::inconclusive);
    CHECK(series_verdict(grids, {0.1, 0.1, 0.1, 0.1}) == Verdict::inconclusive);
}

TEST_CASE("two errors of opposite signs give no wrong verdict", "[series]") {
    const std::vector<double> grids =
        GENERATE(std::vector<double>{8, 12, 16, 24}, std::vector<double>{8, 12, 16, 24, 32, 48});
    const auto verdict = [&](double limit, double first, double second) {
        std::vector<double> errors;
        errors.reserve(grids.size());
        for (const double cells : grids)
            errors.push_back(limit + first * 8 / cells + second * 64 / (cells * cells));
        return series_verdict(grids, errors);
    };
    for (const double first : {-5, -8, -12, -15}) {
        CHECK(verdict(0, first, 20) != Verdict::fail);
        CHECK(verdict(3, first, 20) != Verdict::pass);
    }
    // The values turn within the limit, far from their own.
    CHECK(verdict(-3.41, 11.29, -8.04) != Verdict::pass);
    CHECK(series_verdict({16, 20, 24, 28, 32}, {-0.37, -0.414, -0.228, 0.011, 0.248}) != Verdict::pass);
    CHECK(verdict(0, 5, 15) == Verdict::pass);
    CHECK(series_verdict({8, 12, 16, 24}, {0.9, 2, 3.6, 8}) == Verdict::fail);
}

TEST_CASE("at most 1 in 100 series gets the wrong verdict", "[series]") {
    const std::vector<std::vector<double>> ladders = GENERATE(
        std::vector<std::vector<double>>{{10, 15, 22}, {6, 8, 12}, {8, 16, 32}},
        std::vector<std::vector<double>>{{8, 12, 16, 24}, {8, 12, 18, 27}, {12, 15, 18, 24}, {8, 16, 32, 64}},
        std::vector<std::vector<double>>{{8, 12, 16, 24, 32}, {6, 9, 13, 20, 30}});
    std::mt19937 engine(7);
    const auto uniform = [&](double low, double high) {
        return std::uniform_real_distribution(low, high)(engine);
    };
    constexpr int trials = 3000;
    std::map<Verdict, double> right, wrong;
    for (int trial = 0; trial < 2 * trials; ++trial) {
        const std::vector<double>& grids = ladders[trial / 2 % ladders.size()];
        const bool is_right = trial % 2 == 0;
        const double limit = is_right ? 0 : std::copysign(uniform(2, 4), uniform(-1, 1));
        const double order = uniform(1, 2.5), coarsest = uniform(-20, 20), scatter = uniform(0, 1);
        std::vector<double> errors;
        errors.reserve(grids.size());
        for (const double cells : grids)
            errors.push_back(limit + coarsest * std::pow(grids.front() / cells, order) +
                             uniform(-scatter, scatter));
        (is_right ? right : wrong)[series_verdict(grids, errors)] += 100.0 / trials;
    }
    // With -s, this prints the rates of docs/series.md.
    INFO(fmt::format(
        "{} grids. Right: {:.1f}% pass, {:.1f}% inconclusive, {:.1f}% fail. Wrong: {:.1f}%, {:.1f}%, "
        "{:.1f}%.",
        ladders.front().size(), right[Verdict::pass], right[Verdict::inconclusive], right[Verdict::fail],
        wrong[Verdict::pass], wrong[Verdict::inconclusive], wrong[Verdict::fail]));
    CHECK(wrong[Verdict::pass] <= 1);
    CHECK(right[Verdict::fail] <= 1);
    CHECK(std::min(right[Verdict::pass], wrong[Verdict::fail]) > 5);
}

TEST_CASE("--converge gives the exit status, the JSON and the JUnit report of the series", "[series]") {
    const Scratch scratch;
    const Outcome right = check_falls(scratch, second_order_fall, {"--json", "--out", "right"});
    CHECK(right.status == 0);
    CHECK(right.run(0).at("verdict").string() == "fail");
    CHECK(right.report().at("verdict").string() == "pass");
    CHECK_THAT(check_in_series(right, "u_pV").at("order").number(), WithinAbs(2, 0.01));
    CHECK_THAT(check_in_series(right, "curve:fall").at("signed_error").number(), WithinAbs(0, 0.001));
    CHECK_THAT(read_file(scratch / "right/junit.xml", 1 << 20),
               Contains("series release") && !Contains("<failure"));

    const Outcome wrong =
        check_falls(scratch, [](double h, double) { return 1.03 - 0.27 * h * h; }, {"--out", "wrong"});
    CHECK(wrong.status == 1);
    CHECK_THAT(wrong.out, Contains("u_pV converges to an error of +3.0"));
    CHECK_THAT(read_file(scratch / "wrong/junit.xml", 1 << 20), Contains("<failure"));

    const Outcome two = check_falls(scratch, second_order_fall, {"--out", "two"}, {16, 24});
    CHECK(two.status == 4);
    CHECK_THAT(two.out, Contains("Add a run at the resolution 36."));
    CHECK_THAT(read_file(scratch / "two/junit.xml", 1 << 20), Contains("<failure") && Contains("too few"));
}

TEST_CASE("a whole curve must converge, and its ripple may shrink with the grid", "[series]") {
    const Scratch scratch;
    const Outcome bump =
        check_falls(scratch,
                    [](double h, double t) {
                        return second_order_fall(h, t) + 0.03 * std::exp(-std::pow((t - 9) / 3, 2));
                    },
                    {"--json"});
    CHECK(bump.status == 1);
    CHECK(check_in_series(bump, "u_pV").at("status").string() == "pass");
    CHECK(check_in_series(bump, "curve:fall").at("status").string() == "fail");
    const auto rippling = [](double h, double t) {
        return 1 - 0.04 * h * h + 0.004 * h * std::sin(30 * t / std::sqrt(h));
    };
    CHECK(check_falls(scratch, rippling).status == 0);
    const Outcome lasting =
        check_falls(scratch, [](double h, double t) { return 1 + 0.08 * h * h + 0.02 * std::sin(14.6 * t); });
    CHECK(lasting.status == 4);
    CHECK_THAT(lasting.out, Contains("ripple"));
    const auto from_row_to_row = [](double h, double t) {
        return 1 + 0.08 * h * h + 0.02 * std::cos(std::numbers::pi * t / 0.05);
    };
    CHECK(check_falls(scratch, from_row_to_row).status != 0);
}

TEST_CASE("a G that is not quite the case's neither passes a wrong series nor fails a right one",
          "[series]") {
    const Scratch scratch;
    for (const double error : {0.0, 0.012}) {
        const Outcome outcome =
            check_falls(scratch, [=](double h, double t) { return second_order_fall(h, t) + error; },
                        {"--galileo", "49.8"});
        CHECK(outcome.status == 4);
        CHECK_THAT(outcome.out, Contains("Your G is 49.8") && !Contains("Add a run"));
    }
}

TEST_CASE("a series of unsettled drags is told to run for longer", "[series]") {
    const Scratch scratch;
    for (const int cells : {8, 12, 16, 24}) {
        std::string text = "t Cd\n";
        for (int row = 0; row <= 8000 / cells; ++row)
            text += fmt::format("{} {}\n", row / 10.0,
                                1.0883 * (1 + 3.2 / cells / cells + 0.06 * std::exp(-row / 150.0)));
        scratch.write(std::to_string(cells), text);
    }
    const Outcome outcome = run_program(
        scratch, split("check {resolution} --case fixed-100 --resolution 8,12,16,24 --converge 1%", ' '));
    CHECK(outcome.status == 4);
    CHECK_THAT(outcome.out, Contains("Run for longer") && !Contains("Add a run"));
}

TEST_CASE("no grid is recommended where none would help", "[series]") {
    const Scratch scratch;
    const Outcome copies = check_falls(scratch, [](double, double) { return 1.002; });
    CHECK(copies.status == 4);
    CHECK_THAT(copies.out, Contains("agree in every digit") && !Contains("Add a run"));
}

TEST_CASE("a target counts the curve of a fall whose values are right", "[series]") {
    const Scratch scratch;
    const auto answer = [&](double bump, const std::string& out) {
        check_falls(
            scratch,
            [=](double h, double t) { return 1 - 0.03 * h * h + bump * std::exp(-std::pow((t - 9) / 2, 2)); },
            {"--out", out});
        return run_program(scratch, {"table", out, "--target-error", "1%"}).out;
    };
    CHECK_THAT(answer(0.06, "wrong"), Contains("No resolution is shown to meet 1.00%. curve:fall"));
    CHECK_THAT(answer(0, "right"), !Contains("No resolution"));
    // The largest error changes its sign on the last grid, and is small only on its way through zero.
    check_falls(scratch,
                [](double h, double t) { return 1 - 0.04 * h + 0.033 * std::exp(-std::pow((t - 9) / 2, 2)); },
                {"--out", "turn"});
    CHECK_THAT(run_program(scratch, {"table", "turn", "--target-error", "2.5%"}).out,
               Contains("No resolution"));
}

TEST_CASE("integrity and physics still apply to each run of a series", "[series]") {
    const Scratch scratch;
    const Outcome outcome = check_falls(
        scratch, [](double h, double t) { return h == 1 && t > 15 ? 1e9 : second_order_fall(h, t); });
    CHECK(outcome.status == 1);
    CHECK_THAT(outcome.out, Contains("release-8 fails"));
    const auto rising = [](double h, double t) { return h > 1 ? -1 : second_order_fall(h, t); };
    CHECK(check_falls(scratch, rising, {}, {4, 8, 12, 16, 24, 32}).status == 1);
    CHECK(check_falls(scratch, second_order_fall, {"--require", "spin"}).status == 4);

    // Without any spin, case B is within 1.1% of the paper's by its measure of errors.
    std::vector<std::string> words{"check", "--case",       "B",          "--converge",
                                   "2%",    "--resolution", "8,12,16,24", "--json"};
    for (const double h : {1.0, 2 / 3.0, 0.5, 1 / 3.0}) {
        words.push_back(fmt::format("{:.2f}.csv", h));
        scratch.write(words.back(), steady_history(-1.356 * (1 - 0.05 * h * h), 0.1245, 0.001));
    }
    CHECK(check_in_series(run_program(scratch, words), "omega_pH").at("status").string() == "fail");
}

TEST_CASE("the series of real codes are neither accused nor let through", "[series]") {
    const Scratch scratch;
    const auto check = [&](const std::string& stem, const std::string& cells, const std::string& flags) {
        std::vector<std::string> words = split(fmt::format("check --resolution {} {}", cells, flags), ' ');
        for (const std::string& one : split(cells, ','))
            words.push_back(sample(fmt::format("real/{}-{}.txt", stem, one)));
        return run_program(scratch, words).status;
    };
    const std::string lattice =
        "--case release --diameter 6,8,12 --viscosity 0.015 --galileo 49.14 --density-ratio 2.56 --time-step "
        "1";
    CHECK(check("lattice-release", "6,8,12", lattice + " --domain box:4,3,7 --converge 1%") == 4);
    CHECK(check("lattice-release", "6,8,12", lattice + " --converge 2%") != 0);
    CHECK(check("gerris-force", "8,12,18", "--case fixed-100 --converge 1% --out gerris") == 4);
    CHECK_THAT(run_program(scratch, {"table", "gerris"}).out, Contains("implausible order") &&
                                                                  Contains("the error grows") &&
                                                                  Contains("-6.5") && !Contains("0.08%"));
}

TEST_CASE("a blessed coarse run excuses no larger error, and a shorter record has no smaller one",
          "[series]") {
    const Scratch scratch;
    check_falls(scratch, [](double h, double t) { return h < 1 && t > 8 ? 1.08 + 0.03 * (t - 8) : 1.08; }, {},
                {8, 12});
    const auto check = [&](const std::string& words) {
        return run_program(scratch, split("check --case release " + words, ' '));
    };
    REQUIRE(check("12.csv --until 5 --out short").status == 1);
    REQUIRE(run_program(scratch, {"bless", "short", "--to", "baseline.json"}).status == 0);
    CHECK(check("8.csv --until 5 --baseline baseline.json").status == 0);
    CHECK(check("12.csv --until 15 --baseline baseline.json").status == 1);
    check("12.csv --until 15 --out long");
    CHECK_THAT(run_program(scratch, {"compare", "long", "short"}).out, !Contains("fell"));
}

TEST_CASE("a record that ends early is named, and changes no other run's error", "[series]") {
    const Scratch scratch;
    check_falls(scratch, [](double h, double) { return 1 - 0.05 * h * h; });
    const std::string whole = read_file(scratch / "24.csv", 1 << 20);
    scratch.write("24.csv", whole.substr(0, whole.find("\n4.05,") + 1));
    const auto check = [&](const std::string& words) {
        return run_program(scratch,
                           split("check --case drop --galileo 49.14 --density-ratio 2.56 " + words, ' '));
    };
    const Outcome series = check("{resolution}.csv --resolution 8,12,16,24 --converge 1% --out series");
    CHECK(series.status == 4);
    CHECK_THAT(series.out, Contains("Next: The run drop-24 ends at t = 4,"));
    CHECK_THAT(run_program(scratch, {"table", "series"}).out,
               Contains(" -5.00%") && Contains(" -1.25%") && Contains("different times"));
    CHECK_THAT(check("24.csv").out, Contains("the final speed"));
    CHECK_THAT(check("16.csv").out, !Contains("the final speed"));
    CHECK_THAT(check("8.csv --tolerance 2%").out, Contains("walls could explain"));
}

TEST_CASE("an entry of a suite may ask for convergence", "[series]") {
    const Scratch scratch;
    const auto suite = [&](const std::string& limit) {
        scratch.write(
            "suite.json",
            fmt::format(
                R"({{"runs": [{{"case": "fixed-100", "solver": "axisymmetric", "resolution": [4, 5, 6], "converge": {}}}]}})",
                limit));
        return run_program(scratch, {"run", "--suite", "suite.json", "--json"});
    };
    const Outcome outcome = suite("\"2%\"");
    CHECK(outcome.status == 0);
    CHECK(outcome.report().at("series").items().at(0).at("converge").number() == 0.02);
    // The last two are percentages that have lost their signs.
    for (const char* limit : {"0", "2", "1", "0.5"})
        CHECK_THAT(suite(limit).err, Contains("converge") && Contains("at most 25%"));
}
