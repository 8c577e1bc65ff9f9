#include <cmath>
#include <functional>

#include "helpers/catch.hpp"
#include "helpers/program.hpp"
#include "spherebench/support/error.hpp"

using namespace spherebench;
using namespace spherebench::testing;

namespace {

/// Copies an example into the scratch folder, and builds it there.
std::string example(const Scratch& scratch, const std::string& name) {
    copy(Path(SPHEREBENCH_SOURCE_DIR "/examples/plugins") / name, scratch / name);
    if (name == "fortran")
        REQUIRE(
            execute(scratch / name, {"gfortran", "-Wall", "-Werror", "-o", "solver", "solver.f90"}).status ==
            0);
    if (name == "cpp") create_directory_symlink(SPHEREBENCH_BINARY_DIR "/bin", scratch / "cpp/build");
    return name + "/manifest.json";
}

/// Case A's speed from rest, with the sideways speed `u`.
std::string falling(
    int rows, const std::function<double(double)>& u = [](double) { return 0; }, double w = -1.285) {
    std::string text = "t,u,v,w,omega_x,omega_y,omega_z\n";
    for (int row = 0; row < rows; ++row)
        text += fmt::format("{},{},0,{},0,0,0\n", row / 4.0, u(row / 4.0), w * std::tanh(row / 8.0));
    return text;
}

/// A solver that is a line of shell, in which $0 is a file of good data. `more` are members of its manifest.
std::string stub(const Scratch& scratch, const std::string& script,
                 const std::string& more = R"("provides": ["history"])") {
    scratch.write("good.csv", falling(281));
    scratch.write(
        "stub.json",
        fmt::format(R"({{"name": "stub", "command": ["sh", "-c", "{}", "{{manifest_dir}}/good.csv"], {}}})",
                    script, more));
    return "stub.json";
}

Outcome run_stub(const Scratch& scratch, const std::string& manifest) {
    return run_program(scratch, {"run", "A", "--solver", manifest, "--out", "out"});
}

int check_text(const std::string& text) {
    const Scratch scratch;
    return run_program(scratch, {"check", scratch.write("h.csv", text), "--case", "A"}).status;
}

void check_example(const std::string& name) {
    const Scratch scratch;
    const std::string manifest = example(scratch, name);
    const Outcome trial = run_program(scratch, {"plugin", "test", manifest});
    CAPTURE(name, trial.out, trial.err);
    CHECK(trial.status == 0);

    const Outcome outcome = run_program(scratch, {"run", "A", "--solver", manifest, "--json"});
    const double speed = -measured(outcome.run(), "u_pV");
    const double reynolds = 144 * speed;
    CHECK_THAT(4 / (3 * speed * speed),
               WithinRel(24 / reynolds * (1 + 0.15 * std::pow(reynolds, 0.687)), 1e-3));
    // A potential flow has no wake.
    CHECK(status_of(outcome.run(), "L_r") == (name == "cpp" ? "fail" : "skipped"));
}

}  // namespace

TEST_CASE("each example follows the protocol, and settles at the speed of its drag law", "[plugin]") {
    check_example(GENERATE("python", "wrapper", "cpp"));
}

TEST_CASE("so does the Fortran example", "[plugin][needs-gfortran]") {
    check_example("fortran");
}

TEST_CASE("plugin init writes a start that works, and overwrites nothing", "[plugin]") {
    const Scratch scratch;
    REQUIRE(run_program(scratch, {"plugin", "init", "my code"}).status == 0);
    CHECK(run_program(scratch, {"plugin", "test", "my code/manifest.json"}).status == 0);
    scratch.write("my code/solver.py", "mine");
    CHECK(run_program(scratch, {"plugin", "init", "my code"}).status == 2);
    CHECK(contents(scratch / "my code/solver.py") == "mine");
}

TEST_CASE("plugin test says what is missing", "[plugin]") {
    const std::string history = R"("provides": ["history"])";
    const std::string right = "head -n 10 $0 > history.csv";
    const auto [script, more, cause] = GENERATE_COPY(table<std::string, std::string, std::string>({
        {"exit 4", history, "status 4"},
        {"sleep 100", history, "still ran after 2 s"},
        {"true", history, "history.csv is missing"},
        {"head -n 3 $0 > history.csv", history, "Run to the request's duration"},
        {"head -n 10 $0 | tr -d - > history.csv", history, "It must fall"},
        {right, R"("description": "")", "snapshot-0001.h5 is missing"},
        {right, R"("provides": ["history", "resume"])", "Keep the first leg's rows"},
    }));
    const Scratch scratch;
    const Outcome outcome =
        run_program(scratch, {"plugin", "test", stub(scratch, script, more), "--timeout", "2"});
    CHECK(outcome.status == 3);
    CHECK_THAT(outcome.out, Contains(cause));
}

TEST_CASE("a manifest's import reads a code's own history and VTK field", "[plugin]") {
    const Scratch scratch;
    // Lattice units with d = 4 and u_g = 2. The flow is reversed in a ball that ends 1.4 d behind the sphere.
    std::string field =
        "# vtk DataFile Version 3.0\n\nASCII\nDATASET STRUCTURED_POINTS\nDIMENSIONS 13 13 25\n"
        "ORIGIN -6 -6 -12\nSPACING 1 1 1\nPOINT_DATA 4225\nVECTORS U float\n";
    for (int z = -12; z <= 12; ++z) {
        for (int y = -6; y <= 6; ++y) {
            for (int x = -6; x <= 6; ++x)
                field += fmt::format("0 0 {}\n", 2.57 * std::tanh(std::hypot(x, y, z - 4.4) / 4 - 0.8));
        }
    }
    scratch.write("flow.vtk", field);
    const std::string manifest = stub(
        scratch,
        "awk 'BEGIN { for (i = 0; i < 140; i++) print i, 0, 0, 0 }' > p.dat; cp {manifest_dir}/flow.vtk "
        "f_1.vtk",
        R"("import": {"history": "p.dat", "field": "f_*.vtk", "columns": "t=1,u=2,v=3,w=4", "inflow": 2.57,
                           "diameter": "{resolution}", "gravity": 2, "sphere_position": [0, 0, 0]})");
    const Outcome outcome =
        run_program(scratch, {"run", "A", "--solver", manifest, "--resolution", "4", "--json"});
    INFO(outcome.err);
    CHECK_THAT(measured(outcome.run(), "u_pV"), WithinAbs(-1.285, 1e-9));
    CHECK_THAT(measured(outcome.run(), "L_r"), WithinAbs(1.4, 0.002));
}

TEST_CASE("good data pass, so each fault below is what stops a pass", "[false-pass]") {
    const Scratch scratch;
    CHECK(check_text(falling(281)) == 0);
    CHECK(run_stub(scratch, stub(scratch, "cp $0 history.csv")).status == 0);
    CHECK(run_program(scratch, {"check", "out/A-stub-24", "--case", "A"}).status == 0);
}

TEST_CASE("no false pass: NaN or infinity", "[false-pass]") {
    CHECK(check_text(falling(281) + "70.25,0,0,nan,0,0,0\n70.5,0,0,-1.285,0,0,0\n") == 1);
    CHECK(check_text(falling(281) + "70.25,0,0,-1.285,0,0,inf") == 1);
}

TEST_CASE("no false pass: a result left from an earlier run", "[false-pass]") {
    const Scratch scratch;
    const std::string manifest = stub(scratch, "true");
    for (const char* place : {"history.csv", "out/A-stub-24/history.csv"}) scratch.write(place, falling(281));
    CHECK(run_stub(scratch, manifest).status == 2);
    CHECK(run_program(scratch, {"run", "A", "--solver", manifest}).status == 3);
    CHECK(run_program(scratch, {"run", "A", "--solver", manifest, "--out", "out", "--resume"}).status >= 2);
    const std::string outside =
        stub(scratch, "true", R"("provides": ["history"], "import": {"history": "../../good.csv"})");
    CHECK_THAT(run_program(scratch, {"run", "A", "--solver", outside, "--out", "new"}).err,
               Contains("within the run's folder"));
}

TEST_CASE("no false pass: a solver that writes nothing, is killed after good data, or omits its field",
          "[false-pass]") {
    const auto [script, more] = GENERATE(table<std::string, std::string>({
        {"true", R"("provides": ["history"])"},
        {"cp $0 history.csv; kill -9 $$", R"("provides": ["history"])"},
        {"cp $0 history.csv", R"("provides": ["history", "field"])"},
    }));
    const Scratch scratch;
    CAPTURE(script);
    CHECK(run_stub(scratch, stub(scratch, script, more)).status == 3);
    // Nor does the folder that it left pass.
    CHECK(run_program(scratch, {"check", "out/A-stub-24", "--case", "A"}).status ==
          (script == "true" ? 2 : 3));
}

TEST_CASE("no false pass: three rows", "[false-pass]") {
    CHECK(check_text("t,u,v,w\n0,0,0,-1.285\n0.1,0,0,-1.285\n0.2,0,0,-1.285\n") == 4);
    CHECK(check_text("t,u,v,w\n0,0,0,-1.285\n100,0,0,-1.285\n200,0,0,-1.285\n") == 4);
}

TEST_CASE("no false pass: a sphere that rises", "[false-pass]") {
    CHECK(check_text(falling(
              281, [](double) { return 0; }, 1.285)) == 1);
}

TEST_CASE("no false pass: case A at the right speed, while it starts to run away sideways", "[false-pass]") {
    const auto [last, rate] = GENERATE(table<double, double>({{0.008, 0.1}, {0.002, 0.02}, {1e-4, 0.15}}));
    const int status = check_text(
        falling(281, [last = last, rate = rate](double t) { return last * std::exp(rate * (t - 70)); }));
    CAPTURE(last, rate);
    CHECK((status == 1 || status == 4));
}

TEST_CASE("no false pass: a misspelt key in a manifest or a tolerance file", "[false-pass]") {
    const Scratch scratch;
    for (const char* more : {R"("provdes": ["history"])", R"("provides": ["history", "feild"])",
                             R"("provides": ["history"], "tolerence": 0.001)", R"("import": {"inflwo": 1})",
                             R"("import": {"columns": {"omega": 5}})"}) {
        CAPTURE(more);
        CHECK(run_stub(scratch, stub(scratch, "cp $0 history.csv", more)).status == 2);
    }
    for (const char* text : {R"({"defualt": 0.001})", R"({"quantities": {"u_pv": 0.001}})",
                             R"({"cases": {"AA": {"u_pV": 0.001}}})"}) {
        CAPTURE(text);
        CHECK(run_program(scratch, {"check", "good.csv", "--case", "A", "--tolerance",
                                    scratch.write("limits.json", text)})
                  .status == 2);
    }
}
