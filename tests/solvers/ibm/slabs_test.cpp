#include "spherebench/ibm/slabs.hpp"

#include <random>

#include "helpers/catch.hpp"

using namespace spherebench::ibm;

namespace {

/// One sweep by threads that take these times for a plane.
void sweep_at(Slabs& slabs, std::vector<double> seconds) {
    for (Index slab = 0; slab < slabs.count(); ++slab)
        seconds[slab] *= static_cast<double>(slabs[slab].size());
    slabs.balance(seconds);
}

}  // namespace

TEST_CASE("threads get planes in proportion to their speeds") {
    Slabs slabs(700, 3);
    for (int sweep = 0; sweep < 30; ++sweep) sweep_at(slabs, {1, 4, 2});
    CHECK(slabs[0].size() == 400);
    CHECK(slabs[1].size() == 100);
    CHECK(slabs[2].size() == 200);
}

TEST_CASE("a thread that was held up once keeps most of its planes") {
    Slabs slabs(100, 2);
    sweep_at(slabs, {1, 1e6});
    CHECK(slabs[1].size() > 25);
}

TEST_CASE("a clock that did not advance moves no plane") {
    Slabs slabs(100, 2);
    sweep_at(slabs, {0, 1});
    CHECK(slabs[0].size() == 50);
}

TEST_CASE("slabs cover every plane once, and none is too thin, whatever the times") {
    const Index planes = GENERATE(4, 9, 23, 576);
    Slabs slabs(planes, GENERATE(1, 2, 5, 64));
    std::mt19937 random(planes);
    std::lognormal_distribution<double> time(0, 5);
    std::vector<double> seconds(slabs.count());
    for (int sweep = 0; sweep < 100; ++sweep) {
        if (sweep % 20 == 0) std::ranges::generate(seconds, [&] { return time(random); });
        sweep_at(slabs, seconds);
        Index next = 0;
        for (Index slab = 0; slab < slabs.count(); ++slab) {
            REQUIRE(slabs[slab].begin == next);
            REQUIRE(slabs[slab].size() >= Slabs::thinnest);
            next = slabs[slab].end;
        }
        REQUIRE(next == planes);
    }
}
