#include "harness/judging.hpp"

using namespace spherebench;
using namespace spherebench::testing;

TEST_CASE("the slightly quasi-periodic zigzag of DS passes, in any plane, once it has lasted") {
    const metrics::History whole = right_history("DS");
    for (const double end : {240.0, 270.0, 300.0, 330.0, 370.0}) {
        const Judged run("DS", {turned(slice(whole, {0, end}), end)});
        CAPTURE(end);
        REQUIRE(run.outcome() == "pass");
        CHECK_THAT(run.measured.at("f"), WithinRel(0.1494, 0.003));
    }
    CHECK(Judged("DS", {slice(whole, {0, 120})}).outcome() == "inconclusive");

    metrics::History fading = whole;
    for (std::size_t row = 0; row < fading.size(); ++row)
        fading.velocity[row].x *= std::exp(-fading.time[row] / 500);
    CHECK(Judged("DS", {fading}).outcome() == "inconclusive");
}

TEST_CASE("chaos fails DS, and is told why") {
    const Judged run("DS", {right_history("D")});
    CHECK(contains(run.failed, "regime"));
    CHECK_THAT(run.text, Contains("mirror plane"));
}
