#include "reports/helpers.hpp"
#include "spherebench/reference/curve_file.hpp"
#include "spherebench/reports/plots/contours.hpp"
#include "spherebench/reports/plots/figure.hpp"
#include "spherebench/reports/plots/layout.hpp"
#include "spherebench/reports/plots/markup.hpp"
#include "spherebench/reports/plots/thinning.hpp"
#include "spherebench/support/text.hpp"

using namespace spherebench;
using namespace spherebench::testing;
using reports::Figure;

namespace {

std::vector<metrics::Curve> stored_curves(const std::string& folder) {
    return reference::read_curves(Path(SPHEREBENCH_SOURCE_DIR) / "reference" / folder, true);
}

/// A run whose profiles are the stored ones plus `offset`.
RunResult run_beside(const std::string& folder, SetUp set_up, metrics::Regime regime, double resolution,
                     double offset) {
    RunResult run{{"folder-name", "B", "code", resolution, set_up},
                  {.regime = std::string(name_of(regime)), .curves = stored_curves(folder)},
                  {.reference = {.name = "BL of the paper",
                                 .regime = regime,
                                 .values = {{"L_r", 1.6}},
                                 .curves = stored_curves(folder),
                                 .source = Reference::Source::paper}}};
    for (metrics::Curve& curve : run.curves) {
        for (double& value : curve.columns.at(curve.name == "wake" ? 2 : 1)) value += offset;
    }
    return run;
}

const Figure& figure_named(const std::vector<Figure>& figures, const std::string& name) {
    const auto found = std::ranges::find(figures, name, &Figure::name);
    REQUIRE(found != figures.end());
    return *found;
}

std::vector<std::string> names_of(const std::vector<Figure>& figures) {
    std::vector<std::string> names(figures.size());
    std::ranges::transform(figures, names.begin(), &Figure::name);
    return names;
}

/// Three steady falls of case B, whose errors fall with the square of the grid spacing.
Outcome check_sweep(const Scratch& scratch, const std::string& name) {
    std::vector<std::string> words{"check",    "--case",         "B",     "--resolution",
                                   "12,18,27", "--name=" + name, "--out", "some/out"};
    for (const double resolution : {12, 18, 27}) {
        const double factor = 1 + 4 / (resolution * resolution);
        words.insert(words.begin() + static_cast<long>(words.size()) - 7,
                     scratch
                         .write(fmt::format("{}.csv", resolution),
                                steady_history(-1.356 * factor, 0.1245 * factor, 0.0137 * factor))
                         .string());
    }
    return run_program(scratch, words);
}

/// Fails if a word of a PDF in the folder meets another, or the edge.
const std::string words_stay_apart = R"(
import glob, itertools, subprocess, xml.etree.ElementTree as tree
def check(folder):
    for file in glob.glob(folder + "/*.pdf"):
        page = tree.fromstring(subprocess.check_output(["pdftotext", "-bbox", file, "-"])).find(".//{*}page")
        words = [[float(word.get(key)) for key in ("xMin", "yMin", "xMax", "yMax")] + [word.text] for word in page]
        assert words, file
        for a in words:
            assert 0 <= a[0] and 0 <= a[1] and a[2] <= float(page.get("width")) and a[3] <= float(page.get("height")), (file, a)
        for a, b in itertools.combinations(words, 2):
            assert min(min(a[2], b[2]) - max(a[0], b[0]), min(a[3], b[3]) - max(a[1], b[1])) < 1.5, (file, a, b)
)";

}  // namespace

TEST_CASE("a sweep's report.tex compiles in two columns from another folder", "[needs-pdflatex]") {
    const Scratch scratch;
    const Outcome outcome = check_sweep(scratch, awkward_name);
    INFO(outcome.err);
    REQUIRE(outcome.status <= 1);
    scratch.write("paper/paper.tex",
                  "\\documentclass[twocolumn]{article}\\usepackage{graphicx}\\begin{document}\n"
                  "\\input{../some/out/report.tex}\\end{document}\n");
    const Outcome latex =
        execute(scratch / "paper", {"pdflatex", "-interaction=nonstopmode", "-halt-on-error", "paper.tex"});
    INFO(latex.out);
    REQUIRE(latex.status == 0);
    CHECK_THAT(latex.out, !Contains("Overfull") && !Contains("too large"));
    scratch.write("name.txt", awkward_name);
    python(scratch, words_stay_apart + R"py(
import re
check("some/out/plots")
def text(file):
    return " ".join(subprocess.check_output(["pdftotext", "-raw", file, "-"], text=True).split())
name = open("name.txt", encoding="utf-8").read()
assert name + ", order 2.00" in text("some/out/plots/case-B-error_u_pV.pdf")
paper = text("paper/paper.pdf")
assert len(re.findall(r"Figure \d+:", paper)) == len(glob.glob("some/out/plots/*.pdf")) > 10
assert "Table 1:" in paper and "Multiphase" in paper and not re.search(r"\bour\b|U\+", paper)
captions = re.findall(r"\\caption\{(Error.*)\}", open("some/out/report.tex", encoding="utf-8").read())
assert r"""=a\textless{}b id=\texttt{\char34}x\texttt{\char34}\textgreater{}\&\textquotesingle{}\`{}date\`{}\$x\_\%\#\{\textbar{}\},\textbackslash{}é $\rho$""" in captions[0]
)py");
}

TEST_CASE("any name stays text in a figure, whose script draws it again", "[needs-pdflatex]") {
    const std::string name = GENERATE(
        as<std::string>{}, awkward_name, std::string("\"; system 'touch ran'; \"`touch ran`"),
        std::string("'} @formats \\"), std::string("a\n!touch ran\n\\n\\101 u_x^2 ~{/Bold b} 100%d%s"),
        std::string("&#x41;&#xZ ]]> &amp; #12 \"5 $0 Жук"), std::string(150, 'W'));
    const Scratch scratch;
    Figure figure{.name = "a", .lines = {{name, {1, 2}, {1, 2}, reports::Stroke::solid, 0, true}}};
    REQUIRE(reports::draw({&figure}).empty());
    scratch.write("a.gp", figure.script), scratch.write("a.dat", figure.data),
        scratch.write("name.txt", name);
    REQUIRE(execute(scratch.path(), {"gnuplot", "a.gp"}).status == 0);
    CHECK(contents(scratch / "a.svg") == figure.svg);
    CHECK(!exists(scratch / "ran"));
    python(scratch, words_stay_apart + R"py(
check(".")
def letters(text):
    return "".join(text.split()).replace("\u2060", "")
name = letters(open("name.txt", encoding="utf-8").read())
assert name in letters("".join("".join(text.itertext()) for text in tree.parse("a.svg").findall(".//{*}text")))
assert name in letters(subprocess.check_output(["pdftotext", "-raw", "a.pdf", "-"], text=True))
)py");
}

TEST_CASE("a tick's name stays text, though gnuplot takes it for a format") {
    Figure figure{.lines = {{"", {1, 2}, {1, 2}}}, .parametric = true, .x_ticks = {{1, "5%s_`a`"}, {2, "b"}}};
    REQUIRE(reports::draw({&figure}).empty());
    CHECK_THAT(figure.svg, Contains(">5%s_`a`<"));
}

TEST_CASE("a caption's symbols are set as such, and the rest stays text") {
    const std::string caption = "a_b & " + reports::math("ω_{pH}^2");
    CHECK(reports::caption_as_latex(caption) == "a\\_b \\& $\\omega _{pH}^{2}$");
    CHECK(reports::caption_as_html(caption) ==
          "a_b &amp; <span class=\"math\">ω<sub>pH</sub><sup>2</sup></span>");
}

TEST_CASE("the figures of several runs show each run's difference from one reference") {
    const SetUp set_up{Free{178.46, 1.5}};
    const RunResult coarse = run_beside("curves/BL", set_up, metrics::Regime::steady_oblique, 12, 0.04);
    const RunResult fine = run_beside("curves/BL", set_up, metrics::Regime::steady_oblique, 24, 0.01);
    const std::vector<Figure> figures = reports::study_figures({.series = {{"code", {&coarse, &fine}}}});
    for (const char* name : {"axis", "cp", "cross_perp_u_parallel"}) {
        const Figure& panel = figure_named(figures, name).panels.at(0);
        REQUIRE(panel.lines.size() == 3);
        CHECK(panel.lines[0].label == "d/Δx = 12");
        CHECK(panel.lines[2].label == "reference");
        CHECK(std::abs(panel.lower.at(0).y.at(5) - 0.04) < 1e-12);
        CHECK(std::abs(panel.lower.at(1).y.at(5) - 0.01) < 1e-12);
        // In grey, marks tell them apart.
        const reports::Layout layout = reports::lay_out(figure_named(figures, name));
        CHECK(layout.samples.at(0).pen.mark != layout.samples.at(1).pen.mark);
    }
    CHECK(figure_named(figures, "wake").panels.at(1).reference_wake.rows() > 0);
    // The mirror plane leaves no velocity across itself.
    CHECK(!contains(names_of(figures), "cross_perp_u_Hz_perp"));
}

TEST_CASE("the fluid passes from left to right in the wake and on its axis, in each sphere's notation") {
    const bool is_held = GENERATE(false, true);
    const RunResult run =
        is_held ? run_beside("unbounded/fixed-100", {Held{100}}, metrics::Regime::axisymmetric, 24, 0)
                : run_beside("curves/AL", {Free{144, 1.5}}, metrics::Regime::steady_vertical, 24, 0);
    const std::vector<Figure> figures = reports::flow_figures(run);
    CHECK(names_of(figures) ==
          std::vector<std::string>{"wake", "axis", "cp", "cross_perp_u_parallel", "cross_perp_u_perp"});
    const Figure& axis = figure_named(figures, "axis");
    CHECK(axis.y_label == (is_held ? "u/U_∞" : "u_{r∥}"));
    const reports::Line& line = axis.lines.front();
    const double slowest = line.x.at(std::ranges::min_element(line.y) - line.y.begin());
    const reports::Axis along = reports::lay_out(axis).panels.at(0).x;
    CHECK(along.place_of(slowest) > along.place_of(0));
    const reports::Axis across = reports::lay_out(figure_named(figures, "wake")).panels.at(0).x;
    CHECK(across.place_of(1) > across.place_of(0));
    // The stagnation point of a fixed sphere is at an angle of zero.
    const reports::Line& cp = figure_named(figures, "cp").lines.front();
    CHECK(std::abs(metrics::interpolate(cp.x, cp.y, is_held ? 1 : 3.1) - 1.07) < 0.04);
}

TEST_CASE("the stored outlines end at the recirculation length of their references") {
    const auto [folder, length] = GENERATE(table<std::string, double>(
        {{"curves/AL", 1.383}, {"curves/BL", 1.629}, {"unbounded/fixed-100", 0.87}}));
    const std::vector<metrics::Curve> curves = stored_curves(folder);
    const reports::Line outline = reports::contour_line(reports::wake_map(*find_curve(curves, "wake")), 0);
    double farthest = 0;
    for (std::size_t i = 0; i < outline.x.size(); ++i)
        farthest = std::fmax(farthest, std::hypot(outline.x[i], outline.y[i]));
    CHECK(std::abs(farthest - 0.5 - length) < 0.015);
}

TEST_CASE("a vertical fall has no figure of its drift, spin or path") {
    const Scratch scratch;
    scratch.write("a.csv", steady_history(-1.285));
    REQUIRE(run_program(scratch, {"check", "a.csv", "--case", "A", "--out", "out"}).status == 0);
    std::vector<std::string> files;
    for (const Path& file : std::filesystem::directory_iterator(scratch / "out/plots"))
        files.push_back(file.filename());
    std::ranges::sort(files);
    CHECK(files == std::vector<std::string>{"A-u_pV.dat", "A-u_pV.gp", "A-u_pV.pdf", "A-u_pV.svg"});
}

TEST_CASE("a sweep over Re has one curve of each quantity, with its errors below") {
    std::vector<RunResult> runs;
    runs.reserve(3);
    std::vector<Study> studies;
    studies.reserve(3);
    for (const double reynolds : {100, 1, 10}) {
        const RunResult& run = runs.emplace_back(
            RunResult{{"x", "fixed", "code", 12, {Held{reynolds}}},
                      {.regime = "axisymmetric", .measured = {{"L_r", 1.02 * reynolds}, {"u_pH", 0}}},
                      {.verdict = Verdict::pass}});
        studies.push_back(
            {"fixed", {.name = "x", .values = {{"L_r", reynolds}}}, {"L_r", "u_pH"}, {{"code", {&run}}}});
    }
    const std::vector<Figure> figures = reports::sweep_figures(studies);
    REQUIRE(names_of(figures) == std::vector<std::string>{"L_r_against_Re"});
    CHECK(figures[0].lines.at(0).x == std::vector<double>{1, 10, 100});
    CHECK(std::abs(figures[0].lower.at(0).y.at(2) - 2) < 1e-9);
}

TEST_CASE("filled bands end at their levels, around a blank hole") {
    reports::Map map{.columns = 81, .levels = {1, 1.5}};
    for (int row = -40; row <= 40; ++row) {
        for (int column = -40; column <= 40; ++column) {
            map.x.push_back(column / 20.0), map.y.push_back(row / 20.0);
            const double radius = std::hypot(map.x.back(), map.y.back());
            map.value.push_back(radius < 0.3 ? NAN : radius);
        }
    }
    // What is painted last at a point shows there.
    const auto band_at = [patches = reports::filled_bands(map)](double x) {
        int band = -1;
        for (const reports::Patch& patch : patches)
            band = x < *std::ranges::max_element(patch.outline.x) ? patch.band : band;
        return band;
    };
    CHECK(std::vector{band_at(0.1), band_at(0.99), band_at(1.01), band_at(1.49), band_at(1.51)} ==
          std::vector{-1, 0, 1, 1, 2});
    const reports::Line circle = reports::contour_line(map, 1.2);
    REQUIRE(circle.x.size() > 100);
    for (std::size_t i = 0; i + 1 < circle.x.size(); ++i)
        CHECK(std::abs(std::hypot(circle.x[i], circle.y[i]) - 1.2) < 1e-3);
}

TEST_CASE("a long line is thinned, and keeps its spike and its gap") {
    reports::Line line;
    for (int i = 0; i <= 1000; ++i)
        line.x.push_back(i == 700 ? std::nan("") : i), line.y.push_back(i == 300 ? 1 : 0);
    const reports::Line thin =
        reports::thinned(line, {.x = {0, 1000}, .y = {0, 1}, .width = 200, .height = 100});
    CHECK(thin.y == std::vector<double>{0, 0, 1, 0, 0, 0, 0, 0});
    CHECK(std::isnan(thin.x.at(5)));
}
