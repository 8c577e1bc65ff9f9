#include <cmath>
#include <numbers>

#include "helpers/catch.hpp"
#include "helpers/scratch.hpp"
#include "spherebench/sem/program.hpp"
#include "spherebench/sem/settings.hpp"
#include "spherebench/support/error.hpp"

using namespace spherebench;
using namespace spherebench::sem;

namespace {

constexpr protocol::Domain papers_cylinder{.diameter = 7.54, .upstream = 5, .downstream = 10};
constexpr protocol::Domain no_bounds{.diameter = 60, .upstream = 30, .downstream = 30, .unbounded = true};
constexpr protocol::Domain least_box{.width = 2.5, .upstream = 1.25, .downstream = 3};

protocol::Request free_sphere(double galileo, double density_ratio,
                              const protocol::Domain& domain = papers_cylinder, double points = 4) {
    return {.galileo = galileo,
            .density_ratio = density_ratio,
            .resolution = points,
            .seed = 1,
            .domain = domain};
}

protocol::Request fixed_sphere(double reynolds, const protocol::Domain& domain = no_bounds,
                               double points = 4) {
    protocol::Request request = free_sphere(reynolds, 0, domain, points);
    request.reynolds = reynolds;
    return request;
}

std::unique_ptr<protocol::Solver> run_until(const protocol::Request& request, double time) {
    program().validate(request);
    auto solver = program().create(request, ".");
    while (solver->time() < time - 1e-9) solver->step();
    return solver;
}

double drag_at(const protocol::Request& request, double time) {
    return 8 / std::numbers::pi * run_until(request, time)->sphere().force.value_or(protocol::Vector{})[2];
}

}  // namespace

TEST_CASE("a request outside the range is refused, with the range and a remedy") {
    const auto [request, range, remedy] = GENERATE(table<protocol::Request, std::string, std::string>({
        {free_sphere(501, 2, papers_cylinder, 6), "at most 500", "lower"},
        {free_sphere(0.9, 2, no_bounds), "at least 1 ", "--solver axisymmetric"},
        {fixed_sphere(0.01), "at least 0.05", "--solver axisymmetric"},
        {free_sphere(1, 2), "from G = 5 up", "--set domain=unbounded"},
        {free_sphere(400, 0.1), "up to G = 305", "5 or more"},
        {fixed_sphere(400), "up to Re = 305", "5 or more"},
        {free_sphere(100, 2, {.diameter = 2, .upstream = 5, .downstream = 10}), "2.5 to 400",
         "diameter is 2,"},
        {free_sphere(100, 2, {.width = 1, .upstream = 5, .downstream = 10}), "2.216 to 354.5", "width is 1,"},
        {free_sphere(100, 2, {.width = 4, .upstream = 0.4, .downstream = 10}), "1.25 to 200",
         "upstream length"},
        {fixed_sphere(300, {.width = 4, .upstream = 5, .downstream = 2}), "3 or more", "recirculation"},
    }));
    CHECK_THROWS_AS(program().validate(request), InputError);
    CHECK_THROWS_WITH(program().validate(request), Contains(range) && Contains(remedy));
}

TEST_CASE("the ends of the range are taken, and so is an open cylinder whose width the user chose") {
    protocol::Request chosen = free_sphere(1, 2);
    chosen.options.set("width", 7.54);
    for (const protocol::Request& request :
         {chosen, free_sphere(5, 2), free_sphere(1, 0, no_bounds), free_sphere(1, 2, least_box),
          free_sphere(305, 0), free_sphere(500, 0, least_box, 5), fixed_sphere(0.05),
          fixed_sphere(500, no_bounds, 5),
          fixed_sphere(100, {.width = 2.5, .upstream = 1.25, .downstream = 1.25})}) {
        CHECK_NOTHROW(program().validate(request));
    }
}

TEST_CASE("a creeping flow has the drag that an independent code finds") {
    // Without bounds the drag is still 0.5% above its limit at t = 30.
    CHECK_THAT(drag_at(fixed_sphere(0.1), 30), WithinRel(244.175, 0.006));
    CHECK_THAT(drag_at(fixed_sphere(0.1, {.width = 8, .upstream = 4, .downstream = 12}), 1.6),
               WithinRel(297.09, 5e-4));
}

TEST_CASE("a wake that breaks up does not diverge") {
    // The convective form near the sphere and the usual step end this run at t = 11.
    const double speed = run_until(free_sphere(300, 0.1), 14)->sphere().velocity[2];
    CHECK((speed > 1 && speed < 1.6));
}

TEST_CASE("vortices leave a short and narrow box without diverging") {
    // Without the traction on the outflow, this run ends at t = 23. The box raises the drag from 0.66.
    const double drag = drag_at(fixed_sphere(305, least_box), 28);
    CHECK((drag > 0.8 && drag < 1.1));
}

TEST_CASE("the wake of case D needs the robust method if the outflow is near") {
    const protocol::Request request = free_sphere(250, 1.5, {.width = 4, .upstream = 4, .downstream = 3}, 5);
    CHECK(Settings(request).phases.back().flow.skew_form == SkewForm::everywhere);
}

TEST_CASE("the stored cases keep the method that gave their values") {
    for (const protocol::Request& request :
         {free_sphere(49.14, 2.56, no_bounds), free_sphere(190, 1.5),
          free_sphere(250, 1.5, {.diameter = 5.34, .upstream = 5, .downstream = 10}, 5), fixed_sphere(100),
          fixed_sphere(300), fixed_sphere(100, {.width = 8, .upstream = 5.34, .downstream = 10.66}, 6)}) {
        const FlowParameters flow = Settings(request).phases.back().flow;
        CHECK(flow.skew_form == SkewForm::far_field);
        CHECK(flow.time_step == Settings(request, Rules::first).phases.back().flow.time_step);
    }
}

TEST_CASE("a checkpoint that has the longer step of the first rules goes on with it") {
    const testing::Scratch scratch;
    // At this density ratio and G, both rules give the step that the first ones gave the lighter sphere.
    const auto first = run_until(free_sphere(250, 1.5, papers_cylinder, 5), 0.1);
    Hdf5Writer checkpoint(scratch / "checkpoint.h5");
    first->save(checkpoint);
    checkpoint.commit();

    const auto lighter = run_until(free_sphere(250, 1.4999999, papers_cylinder, 5), 0);
    lighter->step();
    REQUIRE(lighter->time() < 0.004);
    lighter->load(Hdf5Reader(scratch / "checkpoint.h5"));
    first->step();
    lighter->step();
    CHECK(lighter->time() == first->time());
    CHECK_THAT(lighter->sphere().velocity[2], WithinRel(first->sphere().velocity[2], 1e-6));
}
