#include "harness/judging.hpp"

using namespace spherebench;
using namespace spherebench::testing;

// Records of the paper's scheme in its two unsteady runs, with the grid's real ripple; see
// tests/samples/README.md.

namespace {

/// As a code writes it that averages nothing, so that the ripple is aliased.
metrics::History every_nth_row(const std::string& run, std::size_t n) {
    const metrics::History all = evidence_in(sample(run + ".csv")).histories.front();
    metrics::History rows;
    for (std::size_t i = 0; i < all.size(); i += n) {
        rows.time.push_back(all.time[i]);
        rows.position.push_back(all.position[i]);
        rows.velocity.push_back(all.velocity[i]);
        rows.spin.push_back(all.spin[i]);
    }
    return rows;
}

}  // namespace

TEST_CASE("CC-48 oscillates about the paper's means, and is too short for a verdict") {
    const Judged run("C", {every_nth_row("CC-48", GENERATE(1, 2, 3, 5))});
    CHECK(run.outcome() == "inconclusive");
    CHECK_THAT(run.text, Contains("fewer than 4 periods"));
    CHECK_THAT(run.measured.at("u_pV_mean"), WithinRel(-1.3233, 0.005));
    CHECK_THAT(run.measured.at("u_pH_mean"), WithinRel(0.1201, 0.05));
    CHECK_THAT(run.measured.at("f"), WithinRel(0.0683, 0.0625));
}

TEST_CASE("DC-36 is irregular, with the paper's statistics, and is too short for a verdict") {
    const Judged run("D", {every_nth_row("DC-36", GENERATE(1, 2, 3, 5))});
    CHECK(run.outcome() == "inconclusive");
    CHECK_THAT(run.text, Contains("is irregular"));
    const metrics::Quantities paper{{"u_pV_mean", -1.3946},
                                    {"u_pV_rms", 0.0129},
                                    {"u_pr_rms", 0.0959},
                                    {"omega_pV_rms", 0.0012},
                                    {"omega_px_rms", 0.0136}};
    // Of all rows, by NumPy.
    const metrics::Quantities exact{{"u_pV_mean", -1.39665},
                                    {"u_pV_rms", 0.013566},
                                    {"u_pr_rms", 0.087802},
                                    {"omega_pV_rms", 0.0011257},
                                    {"omega_px_rms", 0.014222}};
    for (const auto& [name, value] : paper) {
        INFO(name->name);
        const bool is_mean = name == "u_pV_mean";
        CHECK_THAT(run.measured.at(name), WithinRel(exact.at(name), is_mean ? 0.001 : 0.02));
        // The record holds about 20 independent swings, so an rms scatters by 1 / sqrt(2 * 20).
        CHECK_THAT(run.measured.at(name), WithinRel(value, is_mean ? 0.005 : 0.16));
    }
}

TEST_CASE("the unsteady runs pass as no other case") {
    const std::string run = GENERATE("CC-48", "DC-36");
    const std::string case_name = GENERATE("A", "B", "DS");
    const Judged judged(case_name, {every_nth_row(run, 1)});
    CHECK(judged.outcome() == "inconclusive");
    CHECK_THAT(judged.text, Contains(run == "CC-48" ? "fewer than 4 periods" : "is irregular"));
}
