// Messages give times and lengths in the user's own units too, and name the rows of the user's file.
#include "harness/judging.hpp"
#include "spherebench/harness/judge/curve_reach.hpp"
#include "spherebench/harness/judge/unit_text.hpp"

using namespace spherebench;
using namespace spherebench::testing;

namespace {

/// The fall of tank-4.csv, after a hold of 100 rows and 10 time units.
metrics::History held_in_tank() {
    const metrics::History fall = evidence_in(sample("tank-4.csv")).histories.front();
    metrics::History history;
    for (int row = 0; row < 100; ++row) {
        history.time.push_back(row / 10.0);
        history.velocity.emplace_back();
    }
    for (std::size_t row = 0; row < fall.size(); ++row) {
        history.time.push_back(10 + fall.time[row]);
        history.velocity.push_back(fall.velocity[row]);
    }
    return history;
}

/// The number that follows the first `words` after `start`.
double number_after(const std::string& text, const std::string& start, const std::string& words) {
    INFO(text);
    REQUIRE(text.find(start) != std::string::npos);
    return std::stod(text.substr(text.find(words, text.find(start)) + words.size()));
}

}  // namespace

TEST_CASE("a time or a length comes in the file's unit only where that differs") {
    CHECK(harness::time_text(12.8, {}) == "t = 12.8");
    CHECK(harness::time_text(12.8, {.time = 0.005}) == "t = 12.8 (0.064 in your file)");
    CHECK(harness::time_text(12.8, {.clock_shift = 3}) == "t = 12.8 (15.8 in your file)");
    CHECK(harness::time_text(1250, {.time = 1000}, 3) == "t = 1250 (1250000 in your file)");
    CHECK(harness::window_text({2, 4}, {.time = 0.5}) == "from t = 2 to 4 (1 to 2 in your file)");
    CHECK(harness::duration_text(1, {.clock_shift = 3}) == "1 time unit");
    CHECK(harness::duration_text(40, {.time = 0.005}, "more time units") ==
          "40 more time units (0.2 in your file's unit)");
    CHECK(harness::length_text(8, {.length = 0.015}) == "8 diameters (0.12 in your file's unit)");
}

TEST_CASE("findings and advice use the units of the realization that they are about") {
    metrics::History broken = right_history("A");
    broken.velocity[200].z = NAN;
    const Judged diverged(criteria_of("A"), {.histories = {right_history("A"), broken},
                                             .units = {{.time = 3}, {.time = 0.01}}});
    CHECK_THAT(diverged.text, Contains("row 201, at t = 50 (0.5 in your file)"));

    const Judged early(criteria_of("A"),
                       {.histories = {slice(right_history("A"), {0, 4})}, .units = {{.time = 0.01}}});
    CHECK_THAT(early.text, Contains("spans 4 time units (0.04 in your file's unit)"));
    CHECK_THAT(number_after(early.text, "more time units", "("),
               WithinRel(0.01 * number_after(early.text, "Run it for", "at least "), 1e-6));
}

TEST_CASE("after a hold, the time of the cut at the floor is that of the file") {
    const Judged run(criteria_of("tank-4"), {.histories = {held_in_tank()}, .units = {{.time = 2}}});
    const double time = number_after(run.text, "until the floor is near", "t = ");
    CHECK_THAT(time, WithinRel(run.windows.at(0).end, 1e-3));
    CHECK_THAT(number_after(run.text, "until the floor is near", "("), WithinRel(2 * (10 + time), 1e-3));
}

TEST_CASE("after a hold, a late spike is named with its row and time in the file") {
    metrics::History history = held_in_tank();
    const std::size_t row = 100 + Judged("tank-4", {history}).histories.at(0).size() - 20;
    history.velocity[row].z *= 1.5;
    const Judged run("tank-4", {history});
    CHECK_THAT(run.text, Contains(fmt::format("row {} of the data", row + 1)));
    const std::string note = run.text.substr(run.text.find("An isolated spike"));
    CHECK_THAT(number_after(note, "at t = ", "("), WithinRel(history.time[row], 1e-5));
}

TEST_CASE("a curve that covers almost nothing is not said to cover 0%") {
    metrics::Curve curve{"axis", {"x_parallel", "u_parallel"}};
    curve.add_row({1, 1});
    CHECK_THAT(harness::describe_gap(curve), Contains("covers less than 1%"));
}
