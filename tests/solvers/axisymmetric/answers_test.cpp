#include <complex>

#include "solvers/axisymmetric/runs.hpp"
#include "spherebench/support/error.hpp"

using namespace spherebench;
using namespace spherebench::testing;

namespace {

const Path stored = Path(SPHEREBENCH_SOURCE_DIR) / "reference/unbounded";

/// The speed of a sphere released in unsteady Stokes flow. Its Laplace transform holds the added mass,
/// Basset's force and Stokes's drag, and is inverted along Talbot's contour (Abate and Valko 2004).
double stokes_fall(double galileo, double ratio, double time) {
    const auto term = [&](std::complex<double> s) {
        return std::exp(s * time) / (s * ((ratio + 0.5) * s + 9.0 * std::sqrt(s / galileo) + 18 / galileo));
    };
    constexpr int terms = 24;
    const double scale = 0.4 * terms / time;
    double sum = term(scale).real() / 2;
    for (int k = 1; k < terms; ++k) {
        const double angle = k * std::numbers::pi / terms;
        const double cot = 1 / std::tan(angle);
        sum += (term(scale * angle * std::complex(cot, 1.0)) *
                std::complex(1.0, angle + (angle * cot - 1) * cot))
                   .real();
    }
    return scale / terms * sum;
}

}  // namespace

TEST_CASE("a slow sphere has Oseen's drag, with the next terms of Chester and Breach") {
    const double reynolds = GENERATE(0.01, 0.1);
    const double r = reynolds / 2;
    const double series =
        1 + 3 * r / 8 + 27 * r * r * r * std::log(r) / 80 +
        9 * r * r / 40 * (std::log(r) + std::numbers::egamma + 5 * std::numbers::ln2 / 3 - 323.0 / 360);
    CHECK_THAT(Solved(held(reynolds, no_bounds)).drag_coefficient(), WithinRel(24 / reynolds * series, 3e-5));
}

TEST_CASE("a slow fall follows the exact solution between its rows, from the first instant") {
    const double ratio = GENERATE(0.0, 20.0);
    const Solved run(fall(0.4, ratio, no_bounds, 2));
    for (double time = 2; time > 1e-6; time /= 1.7) {
        CAPTURE(ratio, time);
        CHECK_THAT(run.w(time), WithinAbs(std::copysign(stokes_fall(0.4, ratio, time), 1 - ratio),
                                          1e-4 * std::abs(run.w(2))));
    }
}

TEST_CASE("a slow sphere in a pipe has the wall correction of Haberman and Sayre") {
    const auto [diameter, correction] = GENERATE(std::pair(10.0, 1.2632), std::pair(10.0 / 3, 2.3701));
    const Solved run(fall(0.4, 2, jar(diameter, 40, 30), 300));
    CHECK_THAT(run.w(300), WithinRel(-0.4 / (18 * correction), 2e-4));
}

TEST_CASE("a sphere that nears the floor or the lid has Brenner's drag, and ends at half a diameter") {
    const bool rises = GENERATE(false, true);
    const Solved run(rises ? fall(0.4, 0.5, jar(60, 30, 4), 1e4) : fall(0.4, 1.5, jar(60, 4, 30), 1e4));
    const double sign = rises ? 1 : -1;
    CHECK_THAT(run.z(run.end()), WithinAbs(3 * sign, 1e-8));
    // Brenner (1961), with the centre two radii from a plane wall. The fluid's inertia is worth 0.2%.
    CHECK_THAT(run.w(run.end()), WithinRel(sign * 0.4 / (18 * 2.1255), 3e-3));
    const auto flow = run.flow();
    CHECK_THAT(flow->time, WithinRel(run.end(), 1e-9));
    CHECK_THAT(flow->velocity({0.2, 0, 0.9999 * sign}).value().z, WithinAbs(0, 1e-5));
    CHECK_FALSE(flow->velocity({0.2, 0, 1.05 * sign}));
}

TEST_CASE("far from its ends, a jar gives the same fall however its mesh moves") {
    const Solved shorter(fall(60, 3, jar(4, 10, 5), 8));
    const Solved longer(fall(60, 3, jar(4, 200, 40), 8));
    for (const double time : {1.0, 4.0, 8.0}) CHECK_THAT(shorter.w(time), WithinRel(longer.w(time), 1e-4));
}

// The values in these three cases are from another code, with Taylor-Hood elements of order 4 to 6.
TEST_CASE("a fixed sphere in a box has the independent drag and bubble") {
    const auto [reynolds, drag, bubble] = GENERATE(
        std::tuple(0.1, 297.09, 0.0), std::tuple(50.0, 1.6121, 0.409), std::tuple(150.0, 0.9050, 1.194));
    const Solved run(held(reynolds, {.width = 8, .upstream = 4, .downstream = 12}));
    CHECK_THAT(run.drag_coefficient(), WithinRel(drag, 1e-4));
    CHECK_THAT(run.bubble(), WithinAbs(bubble, 1e-3));
}

TEST_CASE("a cylinder's side is open as in the paper, unless it is asked to slip") {
    const Solved open(steady_fall(144, 1.5, {.diameter = 7.54, .upstream = 5, .downstream = 10}));
    CHECK_THAT(open.w(2), WithinRel(-1.28924, 3e-5));
    CHECK_THAT(open.bubble(), WithinAbs(1.3768, 5e-4));
    const Solved slip(fall(30, 2.5, {.diameter = 4.514, .upstream = 4, .downstream = 8, .slip = true}, 20));
    for (const auto& [time, w] : {std::pair(1.0, -0.21311), {4, -0.52056}, {10, -0.65401}, {19, -0.66557}})
        CHECK_THAT(slip.w(time), WithinAbs(w, 7e-5));
}

TEST_CASE("the fall in ten Cate's tank is the independent one") {
    const Solved run(fall(38.8811, 1.166667,
                          {.width = 6.6667, .upstream = 8.5, .downstream = 2.1667, .closed = true}, 24));
    for (const auto& [time, w] : {std::pair(1.0, -0.3206), {2, -0.5003}, {4, -0.6811}, {8, -0.7679}})
        CHECK_THAT(run.w(time), WithinAbs(w, 3e-4));
    CHECK_THAT(run.z(10.89), WithinAbs(-7, 0.005));
}

TEST_CASE("it agrees with sem on a fixed sphere without bounds") {
    const Json sem = Json::read(stored / "fixed-100/values.json");
    const auto as_stored = [&](const char* name) {
        return WithinAbs(sem.at("values").at(name).number(), sem.at("uncertainty").at(name).number());
    };
    const Solved run(held(100, no_bounds));
    CHECK_THAT(run.drag_coefficient(), as_stored("C_D"));
    CHECK_THAT(run.bubble(), as_stored("L_r"));
    const auto flow = run.flow();
    for (const auto& row : Rows(stored / "fixed-100/axis.csv"))
        CHECK_THAT(1 + flow->velocity({0, 0, -row[0]}).value().z, WithinAbs(row[1], 1e-3));
    const Rows cp(stored / "fixed-100/cp.csv");
    const auto pressure = [&](double angle) {
        return flow->pressure({0.5 * std::sin(angle), 0, 0.5 * std::cos(angle)}).value();
    };
    for (const auto& row : cp)
        CHECK_THAT(2 * (pressure(row[0]) - pressure(cp[0][0])), WithinAbs(row[1] - cp[0][1], 1e-3));
}

TEST_CASE("it agrees with sem on the whole curve of release") {
    const Solved run(fall(49.14, 2.56, no_bounds, 20));
    for (const auto& row : Rows(stored / "release/fall.csv"))
        CHECK_THAT(run.w(row[0]), WithinAbs(row[1], 2e-4));
}

TEST_CASE("it agrees with sem on case A without bounds") {
    const Json sem = Json::read(stored / "A/values.json");
    CHECK_THAT(Solved(steady_fall(144, 1.5, no_bounds)).w(2),
               WithinAbs(sem.at("values").at("u_pV").number(), sem.at("uncertainty").at("u_pV").number()));
}

TEST_CASE("a march ends in the state that Newton's method finds") {
    constexpr protocol::Domain box{.width = 4, .upstream = 3, .downstream = 6};
    protocol::Request fixed = held(40, box);
    const double drag = Solved(fixed).drag_coefficient();
    fixed.transient = 0;
    fixed.duration = 60;
    CHECK_THAT(Solved(fixed).drag_coefficient(), WithinRel(drag, 1e-5));
    CHECK_THAT(Solved(fall(50, 1e5, box, 1e7)).w(1e7),
               WithinRel(-Solved(steady_fall(50, 0, box)).w(2), 1e-5));
}

TEST_CASE("a request out of range is refused with the range") {
    const auto validate = axisymmetric::program().validate;
    CHECK_THROWS_WITH(validate(held(201, no_bounds)), Contains("Re from 0.01 to 200"));
    CHECK_THROWS_WITH(validate(fall(151, 2, no_bounds, 1)), Contains("G from 0.4 to 150"));
    CHECK_THROWS_WITH(validate(fall(0.3, 2, no_bounds, 1)), Contains("G from 0.4 to 150"));
    CHECK_THROWS_WITH(validate(fall(50, 2e5, no_bounds, 1)), Contains("from 0 to 100000"));
    CHECK_THROWS_WITH(validate(fall(50, 2, jar(1, 5, 5), 1)), Contains("0.75 to 1000"));
    CHECK_THROWS_WITH(validate(fall(50, 0.5, jar(5, 5, 1), 1)), Contains("from the lid"));
    CHECK_THROWS_AS(validate(held(50, jar(5, 5, 5))), InputError);
    CHECK_NOTHROW(validate(fall(50, 2, jar(5, 5, 1), 1)));
}

TEST_CASE("a request holds the key slip only when it is set") {
    const Scratch scratch;
    protocol::Request request = fall(50, 2, {.diameter = 5, .upstream = 5, .downstream = 5}, 1);
    CHECK(to_json(request).at("domain").find("slip") == nullptr);
    request.domain.slip = true;
    to_json(request).write(scratch / "request.json");
    CHECK(protocol::read_request(scratch / "request.json").domain.slip);
}
