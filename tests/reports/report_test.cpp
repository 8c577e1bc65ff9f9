#include "reports/helpers.hpp"
#include "spherebench/metrics/vec3.hpp"
#include "spherebench/reports/plots/figure.hpp"
#include "spherebench/support/hdf5.hpp"

using namespace spherebench;
using namespace spherebench::testing;

namespace {

const std::string program = SPHEREBENCH_BINARY_DIR "/bin/spherebench";

const std::string read_junit = R"(
import xml.etree.ElementTree as tree
root = tree.parse("out/junit.xml").getroot()
names = [test.get("name") for test in root.iter("testcase")]
assert len(set(names)) == len(names) == int(root.get("tests"))
assert set(root.attrib) <= {"name", "time", "tests", "failures", "errors"}  # By Jenkins's junit-10.xsd.
print(*[root.get(key) for key in ("tests", "failures", "errors")], sum(int(suite.get("skipped")) for suite in root))
)";

}  // namespace

TEST_CASE("the page loads in Chromium with its plots, and a user's name stays text", "[needs-chromium]") {
    const Scratch scratch;
    const Outcome outcome = run_program(scratch, {"check", sample("C.csv"), "--case", "C", "--resolution",
                                                  "48", "--name=" + awkward_name, "--out", "out"});
    REQUIRE(outcome.status == 0);
    CHECK_THAT(outcome.err, !Contains("gnuplot"));
    const Outcome browser =
        execute(scratch.path(),
                {"chromium-headless-shell", "--no-sandbox", "--disable-gpu",
                 "--disable-background-networking", "--enable-logging=stderr", "--user-data-dir=profile",
                 "--dump-dom", fmt::format("file://{}/out/report.html", scratch.path().string())});
    REQUIRE(browser.status == 0);
    // The page's policy makes the browser complain of whatever it would load.
    CHECK_THAT(browser.err, !Contains(":CONSOLE"));
    scratch.write("dom.html", browser.out);
    scratch.write("name.txt", awkward_name);
    python(scratch, R"py(
import glob, html.parser, os, xml.etree.ElementTree as tree
tags, ids, links, texts = [], [], [], []
class Page(html.parser.HTMLParser):
    def handle_starttag(self, tag, attributes):
        tags.append(tag)
        ids.extend(value for key, value in attributes if key == "id")
        links.extend(value for key, value in attributes if key in ("href", "xlink:href", "src"))
    def handle_data(self, data):
        texts.append(data.strip())
Page().feed(open("dom.html", encoding="utf-8").read())
name = open("name.txt", encoding="utf-8").read()
plots = glob.glob("out/plots/*.svg")
assert tags.count("svg") == len(plots) >= 10, plots
assert not {"b", "script", "img", "link"} & set(tags)
assert len(set(ids)) == len(ids)
assert all(link[1:] in ids if link[0] == "#" else os.path.exists("out/" + link) for link in links)
assert texts.index("Verdict: pass (not checked: field, pressure, G)") < texts.index("u_pH_amplitude") < texts.index("judged window")
drawn = "".join("".join(tree.parse(plot).getroot().itertext()) for plot in plots)
assert name in drawn and "Uhlmann and Dušek, CFL 0.3" in drawn
)py");
    const Json run = Json::read(scratch / "out/report.json").at("runs").items()[0];
    CHECK(python(scratch, read_junit) == fmt::format("{} 0 0 {}\n", run.at("checks").items().size(),
                                                     run.at("coverage").at("skipped").items().size()));
    CHECK_THAT(contents(scratch / "out/report.md"),
               Contains("## spherebench: pass") && Contains("skipped: no field"));
}

TEST_CASE("without a working gnuplot, the verdict and tables appear with a note") {
    const Scratch scratch;
    const bool dies = GENERATE(false, true);
    if (dies)
        permissions(scratch.write("bin/gnuplot", "#!/bin/sh\nexit 1\n"), std::filesystem::perms::owner_all);
    const std::string path =
        fmt::format("PATH={}/bin{}", scratch.path().string(), dies ? ":/usr/bin:/bin" : "");
    const Outcome outcome = execute(
        scratch.path(), {"env", path, program, "check", sample("C.csv"), "--case", "C", "--out", "out"});
    CHECK(outcome.status == 0);
    CHECK_THAT(outcome.out, Contains("Verdict: pass"));
    CHECK_THAT(contents(scratch / "out/report.html"), Contains("Verdict: pass") &&
                                                          Contains("u_pH_amplitude") && Contains("gnuplot") &&
                                                          !Contains("<svg"));
}

TEST_CASE("a plot of our reference curves says that they are not the authors'") {
    const metrics::Curve axis{"axis", {"x_parallel", "u_parallel"}, {{2, 0.5, -0.5, -9}, {1.2, 0, 0, 1}}};
    const RunResult run{
        {"AL"},
        {.curves = {axis}},
        {.reference = {.name = "AL of the paper", .curves = {axis}, .source = Reference::Source::paper}}};
    reports::Figure figure = reports::flow_figures(run).at(0);
    REQUIRE(reports::draw({&figure}).empty());
    CHECK_THAT(figure.note, Contains("they are not those authors' data"));
    // Neither line crosses the sphere.
    for (const reports::Line& line : figure.lines) CHECK(std::isnan(line.y.at(2)));
}

TEST_CASE("a level is drawn from edge to edge, however its ends are rounded") {
    reports::Figure exact{.lines = {{"", {0.25, 0.75}, {1, 1}, reports::Stroke::dashed}}};
    reports::Figure rounded{.lines = {{"", {1.0 / 3, 2.0 / 3}, {1, 1}, reports::Stroke::dashed}}};
    REQUIRE(reports::draw({&exact, &rounded}).empty());
    const auto dashed_path = [](const std::string& svg) {
        const std::size_t at = svg.find("stroke-dasharray");
        return svg.substr(at, svg.find("/>", at) - at);
    };
    CHECK(dashed_path(rounded.svg) == dashed_path(exact.svg));
}

TEST_CASE("junit.xml parses with a log of every byte, and is never green without a pass") {
    const Scratch scratch;
    std::string log = "]]></error> ``` \xef\xbf\xbe \xed\xa0\x80 ";
    for (int byte = 0; byte < 256; ++byte) log += static_cast<char>(byte);
    scratch.write("log", log + "last words");
    const auto [script, counts] = GENERATE(table<std::string, std::string>({
        {"cat ../../log; exit 1", "1 0 1 0\n"},
        {R"(printf 't,u,v,w\n0,0,0,0\n35,0,0,-1\n70,0,0,-1.2\n' > history.csv)", "6 1 0 2\n"},
    }));
    CHECK(run_program(scratch,
                      {"run", "A", "--solver", script_solver(scratch, script, awkward_name), "--out", "out"})
              .status >= 3);
    CHECK(python(scratch, read_junit) == counts);
    if (!script.starts_with("cat")) return;
    for (const char* file : {"junit.xml", "report.md", "report.html"})
        CHECK_THAT(contents(scratch / "out" / file), Contains("last words") && !Contains("\x1b"));
}

namespace {

/// `reader` is a function of read_xdmf.py.
void check_xdmf(const std::string& reader) {
    const Scratch scratch;
    {
        // A rotation with omega = (0.2, -0.3, 0.6) about the sphere, in a stream.
        const std::vector<double> centre{1, 2, 3};
        Hdf5Writer file(scratch / "a:b c.h5");
        file.attribute("kind", std::string("rectilinear"));
        file.attribute("time", 7.0);
        file.attribute("particle_position", centre);
        file.attribute("particle_velocity", std::vector{0.1, 0.0, -0.25});
        file.attribute("ambient_velocity", std::vector{0.1, 0.0, 1.0});
        file.attribute("period", std::vector{0.0, 0.0, 0.0});
        const Shape count{12, 8, 24};
        for (int c = 0; c < 3; ++c) {
            const std::string name(1, "uvw"[c]);
            std::array<std::vector<double>, 3> nodes;
            for (int axis = 0; axis < 3; ++axis) {
                for (std::size_t i = 0; i < count[axis]; ++i)
                    nodes[axis].push_back(centre[axis] +
                                          (static_cast<double>(i) - static_cast<double>(count[axis]) / 2 +
                                           (axis == c ? 0 : 0.5)) /
                                              4);
                file.write(fmt::format("{}/{}", name, "xyz"[axis]), nodes[axis]);
            }
            std::vector<double> values;
            for (const double z : nodes[2]) {
                for (const double y : nodes[1]) {
                    for (const double x : nodes[0])
                        values.push_back((metrics::Vec3{0.1, 0, 1} +
                                          cross(metrics::Vec3{0.2, -0.3, 0.6}, {x - 1, y - 2, z - 3}))[c]);
                }
            }
            file.write(name + "/values", {count[2], count[1], count[0]}, values.data());
        }
        file.commit();
    }
    const Outcome outcome = run_program(scratch, {"xdmf", "a:b c.h5", "--resolution", "7"});
    INFO(outcome.err);
    REQUIRE(outcome.status == 0);
    scratch.write("read_xdmf.py", contents(SPHEREBENCH_SOURCE_DIR "/tests/reports/read_xdmf.py"));
    const std::string read = python(scratch, "from read_xdmf import " + reader + R"( as read
import math
dimensions, points, arrays = read("a:b c.xdmf")
assert dimensions == (20, 14, 32), dimensions
for i, (x, y, z) in enumerate(points):
    distance = math.hypot(x, y, z) - 0.5
    u = (-0.3 * z - 0.6 * y, 0.6 * x - 0.2 * z, 1.25 + 0.2 * y + 0.3 * x) if distance > 0 else (0, 0, 0)
    expected = {"relative_velocity": u, "u_parallel": u[2:], "wall_distance": [distance],
                "lambda_2": [-0.49 if distance > 0 else 0]}
    for name, value in expected.items():
        assert math.dist(arrays[name][i], value) < 1e-5, (name, x, y, z)
print(len(points))
)");
    CHECK(std::stoi(read) == 20 * 14 * 32);
    CHECK_THAT(run_program(scratch, {"xdmf", "a:b c.h5", "--resolution", "900"}).err, Contains("limit"));
}

}  // namespace

TEST_CASE("the XDMF of a staggered snapshot has the right values on a grid that is not a cube",
          "[needs-h5py]") {
    check_xdmf("by_the_format");
}

TEST_CASE("both of VTK's readers find those values", "[.][paraview]") {
    check_xdmf(GENERATE("by_xdmf2", "by_xdmf3"));
}
