#include "helpers/catch.hpp"
#include "helpers/scratch.hpp"
#include "spherebench/ibm/program.hpp"

using namespace spherebench;
using namespace spherebench::protocol;

namespace {

/// The vertical speed in case A, in the paper's box. A start from a coarse grid's field saves half the time.
double settling_speed(const std::string& scheme, double resolution, double duration) {
    const spherebench::testing::Scratch folder;
    Request request{.galileo = 144,
                    .density_ratio = 1.5,
                    .resolution = 8,
                    .duration = 25,
                    .snapshot_times = {25},
                    .domain = {.width = 5.34, .upstream = 5.34, .downstream = 10.66},
                    .options = Json::object({{"scheme", "sharp"}, {"kick", 0}})};
    run_request(*ibm::program().create(request, folder.path()), request, folder.path(), [] { return false; });

    request.resolution = resolution;
    request.options.set("scheme", scheme);
    request.initial_field = snapshot_name(0);
    const auto solver = ibm::program().create(request, folder.path());
    while (solver->time() < duration) solver->step();
    return solver->sphere().velocity[2];
}

}  // namespace

TEST_CASE("the paper's scheme settles at the speed of the paper's run AC-15") {
    CHECK_THAT(settling_speed("uhlmann", 15, 12), WithinRel(-1.2063, 0.0012));
}

TEST_CASE("the sharp wall settles at an independent code's speed for the box") {
    CHECK_THAT(settling_speed("sharp", 15, 12), WithinRel(-1.2632, 0.003));
}
