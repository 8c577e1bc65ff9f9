// A slip in the stored data is an error, and never drops a check.
#include "harness/judging.hpp"

using namespace spherebench;
using namespace spherebench::testing;

TEST_CASE("an unknown name in a file under reference/ is an error that names the file and the line",
          "[false-pass]") {
    const auto [file, right, slip, command] =
        GENERATE(table<std::string, std::string, std::string, std::string>({
            {"cases.json", "\"spin_angle\"", "\"spin_angel\"", "list"},
            {"cases.json", "\"symmetry\"", "\"symetry\"", "list"},
            {"cases.json", "\"kind\": \"tank\"", "\"kind\": \"tanks\"", "list"},
            {"cases.json", "\"physics\": \"B\"", "\"physics\": \"b\"", "list"},
            {"cases.json", "\"reference\": \"tank\"", "\"reference\": \"tanks\"", "list"},
            {"cases.json", "\"open:7.54", "\"opne:7.54", "list"},
            {"paper/spectral.json", "\"omega_pH\": 0.0137", "\"omega_ph\": 0.0137", "list"},
            {"paper/spectral.json", "\"computed\"", "\"compute\"", "list"},
            {"paper/immersed.json", "\"L_r\"", "\"Lr\"", "table --immersed"},
            {"ours/immersed.json", "\"u_pV\"", "\"u_pv\"", "table --immersed"},
            {"ours/onsets.json", "\"small\"", "\"smal\"", "check B.csv --case B"},
            {"unbounded/fixed-100/values.json", "\"L_r\"", "\"L_R\"", "list"},
            {"tank/tank-2/values.json", "\"u_pV_peak\"", "\"u_peak\"", "list"},
            {"box/B/values.json", "\"u_pH\"", "\"u_ph\"", "check B.csv --case B --reference box"},
            {"curves/BL/axis.csv", "u_parallel\n", "u_paralel\n", "list"},
            {"profiles/strict.json", "\"curve:cp\"", "\"curve:cP\"", "list"},
            {"suites/quick.json", "\"duration\"", "\"durations\"", "run --suite quick"},
            {"baselines/quick.json", "\"case\"", "\"cas\"", "run --suite quick"},
        }));
    const Scratch scratch;
    const Path build = SPHEREBENCH_BINARY_DIR;
    create_directories(scratch / "bin");
    copy_file(build / "bin/spherebench", scratch / "bin/spherebench");
    copy(build / "share", scratch / "share", std::filesystem::copy_options::recursive);
    copy_file(Path(sample("B.csv")), scratch / "B.csv");
    const Path data = "share/spherebench/reference/" + file;
    REQUIRE_FALSE(is_symlink(scratch / "share/spherebench/reference"));
    std::string text = contents(scratch / data);
    const std::size_t place = text.find(right);
    REQUIRE(place != std::string::npos);
    scratch.write(data, text.replace(place, right.size(), slip));

    const Outcome outcome = execute(scratch.path(), split("bin/spherebench " + command, ' '));
    INFO(slip << ": " << outcome.err);
    CHECK(outcome.status == 2);
    const auto line = 1 + std::count(text.begin(), text.begin() + static_cast<long>(place), '\n');
    CHECK_THAT(outcome.err, Contains(fmt::format("{}:{}", Path(file).filename().string(), line)));
}
