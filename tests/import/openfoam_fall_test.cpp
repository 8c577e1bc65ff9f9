// The OpenFOAM plugin with a free sphere.
#include "helpers/catch.hpp"
#include "helpers/program.hpp"

using namespace spherebench;
using namespace spherebench::testing;

TEST_CASE("OpenFOAM's rigid-body motion converges to the release, and lets a light sphere rise",
          "[needs-openfoam]") {
    const Scratch scratch;
    const auto run = [&](std::vector<std::string> words) {
        const std::string manifest = SPHEREBENCH_SOURCE_DIR "/examples/plugins/openfoam/manifest.json";
        words.insert(words.end(), {"--solver", manifest, "--tolerance", "0.03", "--duration", "2", "--json"});
        return run_program(scratch, words);
    };
    const Outcome release = run({"run", "release", "--resolution", "6,12", "--out", "out"});
    REQUIRE(release.status == 0);
    const auto error = [&](std::size_t i) {
        return std::abs(measured(release.run(i), "u_pV_early") / -0.2345 - 1);
    };
    CHECK(error(1) < 0.01);
    CHECK(error(1) < error(0) / 2);
    CHECK(measured(run_program(scratch, {"check", "out", "--json"}).run(1), "u_pV_early") ==
          measured(release.run(1), "u_pV_early"));

    const Outcome rise = run({"run", "drop", "--galileo", "20", "--density-ratio", "0.2", "--domain",
                              "box:4,3,7", "--resolution", "10"});
    CHECK(rise.status == 0);
    CHECK(measured(rise.run(), "u_pV_peak") > 0);

    const Outcome tank = run({"run", "tank-4"});
    CHECK(tank.status == 2);
    CHECK_THAT(tank.err, Contains("closed tank"));
}
