#include <cmath>
#include <map>

#include "helpers/catch.hpp"
#include "helpers/program.hpp"
#include "spherebench/protocol/request.hpp"
#include "spherebench/support/text.hpp"

using namespace spherebench;
using namespace spherebench::testing;

namespace {

/// Those of this build that /proc/cpuinfo lists, the narrowest first.
const std::vector<std::string> widths = split(SPHEREBENCH_HOST_WIDTHS, ',');

Path built(const std::string& solver) {
    return SPHEREBENCH_BINARY_DIR "/bin/spherebench-" + solver;
}

/// Runs or continues a kicked sphere on a small grid. ibm's is 28 cells wide, which each width pads its own
/// way.
Outcome run(const Path& program, const std::string& width, const Scratch& folder, double duration) {
    protocol::to_json({.galileo = 60,
                       .density_ratio = 1.5,
                       .resolution = program.filename() == "spherebench-sem" ? 4.0 : 8.0,
                       .duration = duration,
                       .resume = true,
                       .domain = {.width = 3.5, .upstream = 2, .downstream = 3},
                       .options = Json::object({{"kick", 0.3}})})
        .write(folder / protocol::request_name);
    return execute(folder.path(), {"env", "SPHEREBENCH_SIMD=" + width, program, protocol::request_name});
}

std::vector<double> last_row(const Scratch& folder) {
    std::vector<double> row;
    for (const std::string& cell :
         split(split(trim(contents(folder / protocol::history_name)), '\n').back(), ','))
        row.push_back(std::stod(cell));
    return row;
}

/// What a solver prints of its width. A native build has the widest that the processor has.
std::string mention(const std::string& width) {
    std::map<std::string, std::string> bits{
        {"sse2", "128"}, {"avx2", "256"}, {"avx512", "512"}, {"generic", "128"}, {"native", "128"}};
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx")) bits["native"] = "256";
    if (__builtin_cpu_supports("avx512f")) bits["native"] = "512";
#endif
    return bits.at(width) + "-bit vectors";
}

}  // namespace

TEST_CASE("a solver takes the widest vectors that the processor has") {
    const Outcome outcome = run(built(GENERATE("sem", "ibm")), "", {}, 0.1);
    CHECK(outcome.status == 0);
    CHECK_THAT(outcome.out, Contains(mention(widths.back())));
    CHECK(outcome.err.empty());
}

TEST_CASE("each width resumes the checkpoint of each, and stays on the path of an unbroken run") {
    const Path program = built(GENERATE("sem", "ibm"));
    const Scratch whole;
    REQUIRE(run(program, "", whole, 2.5).status == 0);
    const std::vector<double> expected = last_row(whole);
    REQUIRE(std::hypot(expected[4], expected[5]) > 0.01);
    for (const std::string& first : widths) {
        const Scratch begun;
        REQUIRE_THAT(run(program, first, begun, 2).out, Contains(mention(first)));
        for (const std::string& second : widths) {
            CAPTURE(program, first, second);
            const Scratch folder;
            std::filesystem::copy(begun.path(), folder.path());
            REQUIRE_THAT(run(program, second, folder, 2.5).out,
                         Contains("resumed at t = 2") && Contains(mention(second)));
            CHECK_THAT(last_row(folder), Catch::Matchers::Approx(expected).margin(2e-6));
        }
    }
}

TEST_CASE("a width that cannot run is refused, with those that can") {
    for (const std::string width : {"avx2", "avx512", "mmx", "../x"}) {
        if (contains(widths, width)) continue;
        const Outcome outcome = run(built("ibm"), width, {}, 0.1);
        CHECK(outcome.status == 2);
        CHECK_THAT(outcome.err, Contains("SPHEREBENCH_SIMD") && Contains("only " + join(widths) + "."));
    }
}

TEST_CASE("a solver that was copied without its wider builds runs, and says that it is slower") {
    const Scratch folder;
    std::filesystem::copy(built("ibm"), folder.path());
    const Outcome outcome = run(folder / "spherebench-ibm", "", folder, 0.1);
    CHECK(outcome.status == 0);
    CHECK_THAT(outcome.out, Contains(mention(widths.front())));
    CHECK((outcome.err.find("slower") != std::string::npos) == (widths.size() > 1));
}
