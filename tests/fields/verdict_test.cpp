#include <fmt/core.h>

#include "fields/helpers.hpp"
#include "spherebench/harness/import/field/fields.hpp"
#include "spherebench/protocol/snapshot.hpp"

using namespace spherebench;
using namespace spherebench::testing;
using metrics::Vec3;

namespace {

/// The near wake of B.csv's sphere, with L_r = 1.629. It holds NaN in the sphere and at `spot`, and is masked
/// above `top`.
std::string near_wake(Vec3 spot, double top) {
    const Vec3 relative{0.103, 0.0705, -1.3585};
    std::string velocity;
    std::string pressure;
    std::string mask;
    for (int n = 0; n < 21 * 21 * 35; ++n) {
        const std::array node{n % 21 - 10, n / 21 % 21 - 10, n / 441 - 10};
        const Vec3 at{node[0] / 8.0, node[1] / 8.0, node[2] / 8.0};
        const Vec3 off = at + 1.329 / norm(relative) * relative;
        const bool unset = norm(at) < 0.5 || norm(at - spot) == 0 || at.z > top;
        const Vec3 u = (unset ? NAN : -std::tanh(dot(off, off) - 0.64)) * relative;
        velocity += fmt::format("{:.5f} {:.5f} {:.5f}\n", u.x, u.y, u.z);
        pressure += "0\n";
        mask += at.z > top ? "0\n" : "1\n";
    }
    return "# vtk DataFile Version 3.0\n\nASCII\nDATASET STRUCTURED_POINTS\nDIMENSIONS 21 21 35\n"
           "ORIGIN -1.25 -1.25 -1.25\nSPACING 0.125 0.125 0.125\nPOINT_DATA 15435\nVECTORS U float\n" +
           velocity + "SCALARS p float\n" + pressure + "SCALARS vtkValidPointMask char\n" + mask;
}

Json judged(const std::string& field) {
    const Scratch scratch;
    return run_program(scratch, {"check", sample("B.csv"), "--case", "B", "--json", "--fixed-sphere", "0,0,0",
                                 "--field", scratch.write("wake.vtk", field)})
        .run();
}

}  // namespace

TEST_CASE(
    "a NaN in the fluid fails, one in the sphere or under a mask does not, and what is not covered is not "
    "judged",
    "[fields]") {
    const Json sound = judged(near_wake({}, 2.8));
    CHECK(status_of(sound, "field") == "pass");
    CHECK_THAT(measured(sound, "L_r"), WithinAbs(1.629, 0.002));
    CHECK(status_of(sound, "curve:cp") == "skipped");
    CHECK(status_of(judged(near_wake({1.25, -1.125, 2.75}, 2.8)), "field") == "fail");
    const Json cut = judged(near_wake({}, 1.8));
    CHECK(status_of(cut, "field") == "pass");
    CHECK(cut.at("verdict").string() == "inconclusive");
}

TEST_CASE("a snapshot is searched for NaN to its last node, but for the sphere and its image", "[fields]") {
    const auto search = [](std::size_t node) {
        const Scratch scratch;
        Hdf5Writer file(scratch / "flow.h5");
        protocol::write_header(file, {.particle_position = {0, 1, 1}, .period = {6, 0, 0}});
        const std::vector<double> x{0, 1, 2, 3, 4, 5.75};
        for (const std::string name : {"u", "v", "w", "p"}) {
            protocol::write_variable<float>(file, name, {x, x, x},
                                            [&](std::size_t k, std::span<float> plane) {
                                                for (std::size_t n = 0; n < 36; ++n)
                                                    plane[n] = name == "p" && 36 * k + n == node ? NAN : 1;
                                            });
        }
        file.commit();
        return harness::open_snapshot(scratch / "flow.h5")->stored_not_finite();
    };
    CHECK(norm(search(215).value() - Vec3{-0.25, 4.75, 4.75}) == 0);
    CHECK_FALSE(search(36 + 6 + 5));
}
