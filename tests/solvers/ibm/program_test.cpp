#include "spherebench/ibm/program.hpp"

#include <cmath>

#include "helpers/catch.hpp"
#include "helpers/scratch.hpp"
#include "spherebench/protocol/snapshot.hpp"
#include "spherebench/support/error.hpp"

using namespace spherebench;
using namespace spherebench::protocol;
using spherebench::testing::Scratch;

namespace {

Request small_request(const std::string& scheme, double duration) {
    return {.galileo = 100,
            .density_ratio = 1.5,
            .resolution = 8,
            .duration = duration,
            .seed = 1,
            .domain = {.width = 3, .upstream = 2, .downstream = 3},
            .options = Json::object({{"scheme", scheme}})};
}

SphereState run(const Request& request, const Scratch& folder = {}) {
    const auto solver = ibm::program().create(request, folder.path());
    run_request(*solver, request, folder.path(), [] { return false; });
    return solver->sphere();
}

}  // namespace

TEST_CASE("a resumed run on other threads gives the history of an unbroken one, bit for bit") {
    Request request = small_request(GENERATE("uhlmann", "sharp"), 3);
    const Scratch whole;
    const Scratch broken;
    run(request, whole);
    request.duration = 2;
    request.snapshot_times = {1};
    run(request, broken);
    request.duration = 3;
    request.resume = true;
    request.threads = 2;
    run(request, broken);
    CHECK(spherebench::testing::contents(broken / history_name) ==
          spherebench::testing::contents(whole / history_name));

    request.resolution = 10;
    CHECK_THROWS_WITH(run(request, broken), Contains("another grid"));
}

TEST_CASE("single and double precision agree") {
    Request request = small_request(GENERATE("uhlmann", "sharp"), 10);
    const double single = run(request).velocity[2];
    request.options.set("precision", "double");
    CHECK_THAT(run(request).velocity[2], WithinRel(single, 1e-4));
}

TEST_CASE("the terminal speed does not depend on the density ratio") {
    const std::string scheme = GENERATE("uhlmann", "sharp");
    Request request = small_request(scheme, 25);
    request.galileo = 30;
    const double usual = run(request).velocity[2];
    for (const double ratio : {0.0, 0.5, 0.99, 1.01, 2.0, 3.0}) {
        if (ratio < 1 && scheme == "uhlmann") continue;
        CAPTURE(scheme, ratio);
        request.density_ratio = ratio;
        CHECK_THAT(run(request).velocity[2], WithinRel(ratio < 1 ? -usual : usual, 0.01));
    }
}

TEST_CASE("the sphere keeps its height in the box") {
    Request request = small_request("uhlmann", 20);
    request.snapshot_times = {20};
    const Scratch folder;
    const SphereState sphere = run(request, folder);
    const SnapshotHeader header = read_header(Hdf5Reader(folder / snapshot_name(0)));
    CHECK(sphere.position[2] < -10);
    CHECK_THAT(header.particle_position[2], WithinAbs(2, 0.01));
    CHECK_THAT(header.particle_velocity[2] - header.ambient_velocity[2],
               WithinAbs(sphere.velocity[2], 1e-12));
}

TEST_CASE("below the first bifurcation the kick dies away, and the sphere does not rattle in its cell") {
    const SphereState sphere = run(small_request(GENERATE("uhlmann", "sharp"), 60));
    CHECK(std::hypot(sphere.velocity[0], sphere.velocity[1]) < 1e-4);
    CHECK(std::hypot(sphere.position[0], sphere.position[1]) > 0.005);
}

TEST_CASE("a finer run starts from a coarser one's field nearly settled, whether it falls or rises") {
    const auto [scheme, ratio] = GENERATE(std::pair("uhlmann", 1.5), std::pair("sharp", 0.5));
    Request request = small_request(scheme, 15);
    request.galileo = 50;
    request.density_ratio = ratio;
    request.options.set("kick", 0);
    request.snapshot_times = {15};
    const Scratch coarse;
    const double coarse_speed = run(request, coarse).velocity[2];
    request.resolution = 12;
    const double fine_speed = run(request).velocity[2];

    request.initial_field = coarse / snapshot_name(0);
    request.duration = 1;
    const double speed = run(request).velocity[2];
    CHECK(std::abs(speed - fine_speed) < std::abs(coarse_speed - fine_speed) + 0.002);
}

TEST_CASE("a snapshot of a rising sphere has z up, the inflow above and the wake below") {
    Request request = small_request("sharp", 10);
    request.density_ratio = 0.5;
    request.snapshot_times = {10};
    const Scratch folder;
    const double speed = run(request, folder).velocity[2];
    const Hdf5Reader file(folder / snapshot_name(0));
    const SnapshotHeader header = read_header(file);
    const std::vector<double> z = file.read("w/z");
    const auto on_axis = [&](const char* name, double height) {
        const auto above = std::lower_bound(z.begin(), z.end(), header.particle_position[2] + height);
        double value = 0;
        file.read_slab(name, {{static_cast<std::size_t>(above - z.begin()), 12, 12}, {1, 1, 1}}, &value);
        return value;
    };
    CHECK(speed > 0.5);
    CHECK(header.sharp_interface);
    CHECK(std::is_sorted(z.begin(), z.end()));
    CHECK_THAT(on_axis("w/values", 1.8), WithinRel(-speed, 0.02));
    CHECK(on_axis("w/values", -1) > -0.2 * speed);
    // Bernoulli's law holds along the axis, up to the boundary layer.
    const auto head = [&](double height) {
        return on_axis("p/values", height) + std::pow(on_axis("w/values", height), 2) / 2;
    };
    CHECK_THAT(head(0.75), WithinAbs(head(1.8), 0.06));
}

TEST_CASE("a request that cannot be met is refused, with the cause") {
    Request request = small_request("uhlmann", 1);
    std::string cause;
    SECTION("memory") {
        request.resolution = 1000;
        request.domain.width = 100;
        cause = "100000 x 100000 x 5000 cells needs 14";
    }
    SECTION("a light sphere") {
        request.density_ratio = 0.5;
        cause = "density ratio is 0.5";
    }
    SECTION("an unknown option") {
        request.options.set("shceme", "sharp");
        cause = "shceme";
    }
    SECTION("an unknown scheme") {
        request.options.set("scheme", "blunt");
        cause = "uhlmann or sharp";
    }
    SECTION("a narrow box") {
        request.domain.width = 1;
        cause = "width";
    }
    CHECK_THROWS_AS(ibm::program().validate(request), InputError);
    CHECK_THROWS_WITH(ibm::program().validate(request), Contains(cause));
}

TEST_CASE("divergence ends the run with its time") {
    Request request = small_request("sharp", 100);
    const Scratch folder;
    const auto solver = ibm::program().create(request, folder.path());
    Hdf5Writer file(folder / checkpoint_name);
    solver->save(file);
    const float wild = 1e6;
    file.write_slab("predicted", {{5, 5}, {1, 1}}, &wild);
    file.commit();
    solver->load(Hdf5Reader(folder / checkpoint_name));
    CHECK_THROWS_WITH(solver->step(), Contains("diverged at t = 0.1. "));
}
