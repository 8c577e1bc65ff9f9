// The layouts of public codes in tests/samples/layouts.tar.xz, through the program.
#include "import/reading.hpp"

using namespace spherebench;
using namespace spherebench::testing;

namespace {

const std::string in_si = " --diameter 0.002 --gravity 9.81 --viscosity 1.11e-6 --density-ratio 1.5";
const std::string in_lattice = " --diameter 24 --viscosity 0.00806903 --galileo 178.46 --time-step 1";

const Scratch& layouts() {
    static const Scratch folder;
    static const int status =
        execute(folder.path(), {"cmake", "-E", "tar", "xf", sample("layouts.tar.xz")}).status;
    REQUIRE(status == 0);
    return folder;
}

/// The shell expands the arguments.
Outcome check(const std::string& arguments, const std::string& case_name = "B") {
    return execute(layouts().path(), {"sh", "-c", "\"$0\" check --json --case " + case_name + " " + arguments,
                                      SPHEREBENCH_BINARY_DIR "/bin/spherebench"});
}

}  // namespace

TEST_CASE("each code's layout passes with the sample's values", "[layouts]") {
    const auto [arguments, has_spin] = GENERATE(table<std::string, bool>({
        {"iamrex.csv" + in_si, true},
        {"foam12_rpm.dat" + in_si, true},
        {"cfdem/* --join" + in_si, false},
        {"cfdem/* --join --columns t=1,x=2,y=3,z=4,u=5,v=6,w=7" + in_si, false},
        {"steps/* --join" + in_lattice, true},
        {"bodiesInfo" + in_si, true},
        {"hits_floor.csv --until 4" + in_si, true},
        {"walberla_settling_forces.txt" + in_si, false},
        {"walberla_settling.txt --columns t=2,u=6,v=7,w=8" + in_si, false},
        {"walberla_settling.txt --columns t=2,u=7,v=8,w=9" + in_si, false},
        {"sdfibm_two_solids.out --columns t=1,u=5,v=6,w=7 --particle 1" + in_si, false},
        {"history.npy", true},
    }));
    const Outcome outcome = check(arguments);
    CAPTURE(arguments, outcome.err);
    REQUIRE(outcome.status == 0);
    CHECK_THAT(measured(outcome.run(), "u_pV"), WithinAbs(-1.3585, 1e-4));
    CHECK_THAT(measured(outcome.run(), "u_pH"), WithinAbs(0.1248, 1e-4));
    if (has_spin) CHECK_THAT(measured(outcome.run(), "omega_pH"), WithinAbs(0.0140, 1e-4));
}

TEST_CASE("what is wrong or ambiguous in them does not pass, and the message says why", "[layouts]") {
    const auto [arguments, status, message] = GENERATE(table<std::string, int, std::string>({
        {"iamrex_spin30.csv" + in_si, 1, "omega_x=Rx"},
        {"cfdem/*" + in_si, 2, "give --join"},
        {"cfdem/* --columns t=1,u=2,v=3,w=4" + in_si, 4, "give --join"},
        {"steps/*" + in_lattice, 2, "give --join"},
        {"steps" + in_lattice, 2, "--join"},
        {"sdfibm_two_solids.out --columns t=1,u=5,v=6,w=7" + in_si, 2, "--particle"},
        {"sdfibm_two_solids.out --columns t=1,u=5,v=6,w=7 --particle 0" + in_si, 1, "u_pV = -0.679"},
    }));
    const Outcome outcome = check(arguments);
    CAPTURE(arguments);
    CHECK(outcome.status == status);
    CHECK_THAT(outcome.err, Contains(message));
}

TEST_CASE("the vertical speed alone is measured, and can fail but not pass", "[layouts]") {
    const Outcome right = check("two_columns.txt --columns t=1,w=2" + in_si + GENERATE("", " --up y"));
    CHECK(right.status == 4);
    CHECK_THAT(measured(right.run(), "u_pV"), WithinAbs(-1.3585, 1e-4));
    CHECK(right.run().at("measured").find("u_pH") == nullptr);
    CHECK_THAT(right.err, Contains("Case B also needs u and v"));
    CHECK(check("two_columns.txt --columns t=1,w=2 --diameter 0.002 --gravity 7").status == 1);
}

TEST_CASE("the --until that is advised for a sphere on the floor passes, and the report tells the part",
          "[layouts]") {
    // The name of the time, its size in seconds, its start, and the options that it needs.
    const auto [name, unit, start, options] = GENERATE(table<std::string, double, double, std::string>({
        {"t", 1, 0, ""},
        {"t [ms]", 1e-3, 0, ""},
        {"step", 1e-5, 0, " --time-step 1e-5"},
        {"t", 1, 12345.6, ""},
    }));
    std::string text = name;
    for (const std::string& line : split(contents(layouts() / "hits_floor.csv"), '\n')) {
        if (line.empty()) continue;
        const std::size_t comma = line.find(',');
        if (const auto time = parse_number(line.substr(0, comma)))
            text += fmt::format("{}", start + *time / unit);
        text += line.substr(comma) + "\n";
    }
    const std::string arguments = layouts().write("floor.csv", text).string() + in_si + options;
    const Outcome whole = check(arguments);
    CAPTURE(name, start, whole.out);
    CHECK(whole.status != 0);
    CHECK_THAT(whole.out, Contains("The sphere stopped") && !Contains("more time units"));
    const std::string rest = whole.out.substr(whole.out.find("with --until ") + 13);
    const std::string until = rest.substr(0, rest.find(".\""));
    CHECK_THAT((std::stod(until) - start) * unit, WithinAbs(3.95, 0.08));

    const Outcome part = check(arguments + " --until " + until);
    CHECK(part.status == 0);
    CHECK_THAT(join(part.run().at("coverage").at("missing").strings()), Contains("times after " + until));
}

TEST_CASE("a part does not hide that a run's folder ends before its duration", "[layouts]") {
    const Scratch scratch;
    scratch.write("history.csv", contents(sample("B.csv")));
    const auto verdict = [&](double duration) {
        protocol::Request request{
            .case_name = "B", .galileo = 178.46, .density_ratio = 1.5, .resolution = 24};
        request.duration = duration;
        to_json(request).write(scratch / "request.json");
        return check(scratch.path().string() + " --until 190").run().at("verdict").string();
    };
    CHECK(verdict(200) == "pass");
    CHECK(verdict(300) == "error");
}

TEST_CASE("columns that look like a spin are named, and not read", "[layouts]") {
    const std::string names =
        GENERATE("Rx,Ry,Rz", "rot-x,rot-y,rot-z", "a [rad/s],b [rad/s],c [rad/s]", "angV1,angV2,angV3");
    const harness::Evidence evidence = read_text("t,u,v,w,Fx," + names + "\n1,0,0,1,2,3,4,5\n");
    CHECK(evidence.histories.front().spin.empty());
    CHECK_THAT(join(evidence.doubts),
               Contains("the columns \"" + replaced(names, ",", "\", \"") + "\" look like a spin"));
}

TEST_CASE("a header that is too short is laid from the left only where the time shows that", "[layouts]") {
    CHECK(history_of("t u v w\n1 0 0 -1 5\n2 0 0 -1 5\n").velocity.back().z == -1);
    // A damaged time does not move the names on to the column of steps.
    const std::string header = "#\tt\tu\tv\tw\n", later = "2\t0.2\t0\t0\t-1\t5\t5\n3\t0.3\t0\t0\t-1\t5\t5\n";
    CHECK(first_not_finite(history_of(header + "1\tnan\t0\t0\t-1\t5\t5\n" + later)) == 0U);
    CHECK_THROWS_AS(read_text(header + "1\t\t0\t0\t-1\t5\t5\n" + later), InputError);
    // R writes each row's number before it, without a name.
    CHECK_THROWS_WITH(read_text("t u v w\n1 0.1 0 0 -1\n2 0.2 0 0 -1\n"), Contains("has 4 names"));
}
