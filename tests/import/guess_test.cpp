// What a reader must not guess or drop: densities, times, units, columns, and signs of a divergence.
#include <chrono>
#include <functional>
#include <numbers>

#include "import/reading.hpp"

using namespace spherebench;
using namespace spherebench::testing;

namespace {

const std::string water = R"("diameter": 0.002, "inflow": 0.05, "viscosity": 1e-6)";

harness::Evidence read_as(const char* case_name, const std::string& text, const std::string& options = "") {
    const Scratch scratch;
    harness::Evidence evidence;
    harness::add_existing_results({scratch.write("h.txt", text),
                                   harness::read_import_options(Json::parse("{" + options + "}", "options"))},
                                  harness::expectation_of(*reference::find_case(case_name)), NAN, evidence);
    return evidence;
}

harness::Evidence read_held(const std::string& text, const std::string& options = "") {
    return read_as("fixed-100", text, options);
}

double final_drag(const harness::Evidence& evidence) {
    return evidence.histories.front().force.back().z;
}

std::string series(int first, int last, const std::function<double(int)>& value) {
    std::string text;
    for (int i = first; i <= last; ++i) text += fmt::format("{} {}\n", i, value(i));
    return text;
}

/// Rows of a fall at the speed 1, which has the speed `late` from the time `change` on.
std::string fall(int first, int last, int change = 1000, double late = NAN) {
    return "t w\n" + series(first, last, [=](int t) { return t < change ? -1 : late; });
}

}  // namespace

TEST_CASE("a force with dimensions needs the density, unless the units make it 1", "[guess]") {
    constexpr double area = std::numbers::pi / 8;
    CHECK_THROWS_WITH(read_held("t fx\n1 4e-6\n", water), Contains("--fluid-density"));
    CHECK_THROWS_WITH(read_held("t fx[N]\n1 0.4\n"), Contains("--fluid-density"));
    CHECK_THAT(final_drag(read_held("t fx[uN]\n1 4\n", water + R"(, "fluid_density": 800)")),
               WithinRel(4e-6 / (800 * area * 1e-8), 1e-9));
    CHECK(final_drag(read_held("t Cd\n1 1.1\n", water)) == 1.1);
    CHECK_THAT(final_drag(read_held("t fx\n1 2\n", R"("diameter": 1, "inflow": 1)")),
               WithinRel(2 / area, 1e-9));
    CHECK_THAT(final_drag(read_held("step fx\n1 2\n", R"("diameter": 10, "inflow": 0.1, "time_step": 1)")),
               WithinRel(2 / area, 1e-9));
}

TEST_CASE("whole times are times, and a wall clock is none", "[guess]") {
    const auto end = [](const harness::Evidence& evidence) { return evidence.histories.front().time.back(); };
    CHECK_THAT(end(read_held("t[ms] Cd\n1 1\n2 1\n", water)), WithinRel(0.05, 1e-9));
    const harness::Evidence seconds = read_held("Time Cd\n1 1\n2 1\n", water);
    CHECK_THAT(end(seconds), WithinRel(50, 1e-9));
    CHECK_THAT(join(seconds.notes), Contains("--steady"));
    CHECK(end(read_held("Time_Iter,Inner_Iter,Time(sec),Cur_Time,CD\n0,7,9,0.5,1\n")) == 0.5);
    CHECK(end(read_held("time(CPU),t,Cd\n9,0.5,1\n")) == 0.5);
    CHECK(end(read_held("Time(sec),Cd\n0.5,1\n")) == 0.5);
    CHECK_THROWS_WITH(read_held("Time_Iter,Inner_Iter,Time(sec),CD\n0,7,9,1\n"),
                      Contains("--time-step") && Contains("--steady"));
    CHECK_THROWS_WITH(read_held("wall_time Cd\n1 1\n", R"("columns": "t=1")"), Contains("wall clock"));
    CHECK_THROWS_WITH(read_held("t time Cd\n1 9 1\n"), Contains("t=t"));
    CHECK_THAT(join(read_held("t[ms] Cd\n1 1\n").doubts), Contains("--inflow"));
}

TEST_CASE("the last iteration is the answer, if the iterations have converged", "[guess]") {
    const std::string steady = R"("steady": true)";
    const auto decay = [](double length) {
        return [=](int n) { return 1.09 + 0.2 * std::exp(-n / length); };
    };
    for (const harness::Evidence& evidence : {read_held("iteration Cd\n" + series(1, 300, decay(20)), water),
                                              read_held("Time Cd\n" + series(1, 8, decay(0.5)), steady),
                                              read_held("cells Cd\n4000 1.09\n", steady)}) {
        CHECK(evidence.doubts.empty());
        CHECK_THAT(evidence.histories.front().force.front().z, WithinAbs(1.09, 1e-6));
    }
    for (const std::string& rows :
         {series(1, 1000, decay(400)), series(1, 1000, decay(50000)), series(1, 3, decay(1)),
          series(1, 500, [](int n) { return 1.09 + 0.01 * std::sin(n); })})
        CHECK_THAT(join(read_held("Time Cd\n" + rows, steady).doubts), Contains("have not converged"));
    CHECK(first_not_finite(read_held("Time Cd\n1 nan\n2 1.09\n3 1.09\n", steady).histories.front()));
    CHECK_THROWS_WITH(read_text(fall(1, 9), steady), Contains("fixed sphere"));
}

TEST_CASE("a unit that cannot be read is refused, and a label is not", "[guess]") {
    const std::string options = water + R"(, "fluid_density": 1000)";
    for (const std::string header : {"t,Fx [\xB5N]", "t,Fx [?N]", "t,Fx (lbf)", "t [h],Fx", "t,Fx\ns,\xB5N"})
        CHECK_THROWS_WITH(read_held(header + "\n1,4\n", options), Contains("cannot be read"));
    for (const std::string header : {"t,Fx [µN]", "t,Fx_uN", "t,Fx\ns,µN"})
        CHECK(final_drag(read_held(header + "\n1,4\n", options)) ==
              final_drag(read_held("t,Fx [uN]\n1,4\n", options)));
    CHECK_THROWS_WITH(read_text("t,w,wx [Hz],wy,wz\n1,-1,0,0,0\n"), Contains("wx [Hz]"));
    CHECK_THROWS_WITH(read_text("t,w/u_g\n1,-1\n", si), Contains("divided by a scale"));
    for (const std::string header : {"t/t_g,w/u_g,a", "t [-],w [lu],E [J]", "t [sec],w [m·s⁻¹],a"})
        CHECK(history_of(header + "\n1,-1,0\n").velocity.back().z == -1);
}

TEST_CASE("an unread column that looks like what is missing is a doubt, until its role is none", "[guess]") {
    const auto [case_name, header, name, none] =
        GENERATE(table<const char*, std::string, std::string, std::string>({
            {"fixed-100", "t Cd Cl Cz", "Cz", "fy=none"},
            {"fixed-100", "t Cd Cl Cz", "Cz", "fz=none"},
            {"fixed-100", "t Cd Cl side_coeff", "side_coeff", "fy=none"},
            {"fixed-100", "t drag F_lat Mx", "F_lat", "fx=none,fy=none"},
            {"B", "t vz vel_h1 horizontal", "horizontal", "u=none"},
            {"release", "t w vx_p a", "vx_p", "v=none"},
            {"B", "t w omega_y a", "omega_y", "omega_y=none"},
            {"B", "t w urx theta_dot", "urx", "omega_x=none"},
        }));
    CAPTURE(header);
    const std::string text = header + "\n0.5 1 0 0\n";
    CHECK_THAT(join(read_as(case_name, text).doubts), Contains(name));
    const harness::Evidence declined = read_as(case_name, text, R"("columns": ")" + none + '"');
    CHECK(declined.doubts.empty());
    CHECK(declined.histories.front().main().back().z != 0);
}

TEST_CASE("columns that the case does not need raise no doubt", "[guess]") {
    const auto [case_name, header] = GENERATE(table<const char*, std::string>({
        {"fixed-100", "t Cd Cl Cm Cl(f) Cl(r) CFL"},
        {"fixed-100", "t Cd Cd_pressure Cd_viscous drag cpu Re"},
        {"fixed-100", "t fx fy fz Cd Cl omega_x"},
        {"release", "t z w w_ref Fx Fy volume"},
        {"B", "t u v w angle Fx speed"},
        {"tank-1", "t w vx_p rot-x rot-y rot-z a"},
    }));
    CAPTURE(header);
    CHECK(read_as(case_name, header + "\n0.5 1 1 1 1 1 1\n").doubts.empty());
}

TEST_CASE("a component that is none is not read, and no hint names a part of the force", "[guess]") {
    CHECK_FALSE(read_text("t u v w\n1 5 5 -1\n", R"("columns": "u=none")").has_sideways);
    CHECK(horizontal(read_held("t fx fy fz\n1 9 5 0\n", R"("columns": "fy=none")").histories[0].force[0]) ==
          0);
    CHECK_THROWS_WITH(read_held("1 2 3 4 5 6 7\n"), Contains("viscous parts") && !Contains("fx=2,"));
    CHECK_THROWS_WITH(read_text("t v0 v1 v2 v3\n1 0 0 0 -1\n"), Contains("no column named"));
}

TEST_CASE("IAMReX, SU2, Musubi and forceCoeffs are read as their sources write", "[guess]") {
    std::string iamrex = "iStep,time,X,Y,Z,Vx,Vy,Vz,Rx,Ry,Rz,Fx,Fy,Fz,Mx,My,Mz\n";
    for (const int step : {0, 10, 20, 90})
        iamrex += fmt::format("{},{},0,0,0,0,0,-1,0,0,0,-2,0,0,0,0,0\n", step, step / 8.0);
    CHECK(history_of(iamrex).time == std::vector{0.125, 1.375, 2.625, 11.375});
    CHECK_THAT(final_drag(read_held(iamrex, R"("diameter": 2, "inflow": 1, "fluid_density": 1000)")),
               WithinRel(4 / std::numbers::pi, 1e-9));
    CHECK(horizontal(read_held("Cur_Time,CD,CL,CSF\n1,1,0,0.25\n").histories[0].force[0]) == 0.25);
    CHECK(history_of("Particle ID = 1\nt x y z ux uy uz urx ury urz\n1 0 0 0 0 0 -1 4 5 6\n").spin.back().y ==
          5);
    const harness::Evidence foam =
        read_held(contents(sample("forces/2412-coefficient.dat")), R"("diameter": 0.002, "inflow": 0.1)");
    CHECK_THAT(join(foam.notes), Contains("magUInf = 0.05"));
}

TEST_CASE("only a restart that runs past a divergence makes it good", "[guess]") {
    const double wild = GENERATE(NAN, HUGE_VAL, -40.0);
    const harness::Evidence mended = read_text(fall(1, 60, 50, wild) + fall(40, 55));
    CHECK(mended.doubts.empty());
    CHECK(mended.histories.front().size() == 55);
    if (!std::isfinite(wild)) CHECK_THAT(join(mended.notes), Contains("NaN"));
    CHECK_THAT(join(read_text(fall(1, 60, 50, wild) + fall(20, 45)).doubts), Contains("near the time 50"));
    CHECK(read_text(fall(1, 60) + fall(20, 45)).doubts.empty());
}

TEST_CASE("an older or shorter part does not hide what another holds", "[guess]") {
    const auto [late, end, is_stale, is_doubted] = GENERATE(table<double, int, bool, bool>({
        {NAN, 70, false, false},
        {NAN, 70, true, true},
        {NAN, 55, false, true},
        {-1.5, 70, true, true},
        {-1.5, 70, false, false},
        {-1, 70, true, false},
    }));
    const Scratch scratch;
    scratch.write("0/h.txt", fall(1, 60, 50, late));
    const Path restart = scratch.write("40/h.txt", fall(40, end));
    last_write_time(restart, last_write_time(restart) + std::chrono::hours(is_stale ? -1 : 1));
    CAPTURE(late, end, is_stale);
    CHECK(read_file_with(scratch.path(), R"("join": true)").doubts.empty() != is_doubted);
}

TEST_CASE("skipped text that tells of a divergence is a doubt", "[guess]") {
    for (const std::string line :
         {"t=31 w=nan", "# solver diverged", "speed: -inf", "Floating point exception"}) {
        CAPTURE(line);
        CHECK_THAT(join(read_text(fall(1, 30) + line + "\n").doubts), Contains("line 32"));
        CHECK_FALSE(read_text(fall(1, 30) + line + "\n" + fall(32, 40)).doubts.empty());
        CHECK(read_text(fall(1, 30) + line + "\n" + fall(20, 40)).doubts.empty());
        CHECK(read_text(fall(1, 30) + line + "\n", R"("until": 25)").doubts.empty());
    }
    for (const std::string line :
         {"max divergence is small", "U_inf is set", "the inf norm is small", "no NaN found", "nanoseconds"})
        CHECK(read_text(fall(1, 30) + line + "\n").doubts.empty());
}
