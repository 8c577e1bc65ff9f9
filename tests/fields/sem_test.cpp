#include "fields/helpers.hpp"
#include "spherebench/harness/import/field/fields.hpp"
#include "spherebench/metrics/profiles.hpp"
#include "spherebench/metrics/recirculation.hpp"

using namespace spherebench;
using namespace spherebench::testing;
using namespace spherebench::harness;

TEST_CASE("a field of sem keeps its L_r and c_p on five kinds of mesh", "[fields]") {
    const Scratch scratch;
    run_program(scratch, {"run", "B", "--resolution", "5", "--duration", "10", "--set", "kick=0.3", "--set",
                          "modes=4", "--threads", "1", "--out", "out"});
    const Path snapshot = scratch / "out/BL-5/snapshot-0001.h5";
    run_script(scratch.path(), "write_sem.py", {snapshot, "."});
    const std::unique_ptr<metrics::Flow> exact = open_snapshot(snapshot);
    const double length = measure_recirculation(*exact).length;
    REQUIRE(length > 1);
    const metrics::Curve cp = pressure_coefficient(*exact);
    for (const char* name :
         {"hexahedra.vtu", "tetrahedra.vtu", "polyhedra.vtu", "refined.vthb", "fitted.vtm"}) {
        metrics::MeshData data = read_field(scratch / name).data;
        data.sharp_interface = true;
        metrics::MeshFlow flow(std::move(data));
        flow.particle_velocity = exact->particle_velocity;
        flow.ambient_velocity = exact->ambient_velocity;
        const metrics::Curve sampled = pressure_coefficient(flow);
        REQUIRE(sampled.rows() == cp.rows());
        double worst = 0;
        for (std::size_t row = 0; row < cp.rows(); ++row) {
            for (const int column : {1, 2}) {
                const double error = std::abs(sampled.columns[column][row] - cp.columns[column][row]);
                worst = std::max(worst, std::isnan(error) ? HUGE_VAL : error);
            }
        }
        CAPTURE(name);
        CHECK_THAT(measure_recirculation(flow).length, WithinRel(length, 0.005));
        CHECK(worst < 0.03);
        CHECK_FALSE(flow.stored_not_finite());
    }
}
