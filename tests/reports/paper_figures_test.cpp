#include "spherebench/reports/plots/paper_figures.hpp"

#include "helpers/catch.hpp"
#include "helpers/scratch.hpp"
#include "spherebench/harness/judge/field_pictures.hpp"
#include "spherebench/reference/curve_file.hpp"
#include "spherebench/support/text.hpp"

using namespace spherebench;

namespace {

/// A stream along `sense` z, with a vortex and reversed flow behind the sphere.
class SwirlingWake : public metrics::Flow {
public:
    explicit SwirlingWake(double sense, double when = 0) { ambient_velocity = {0, 0, sense}, time = when; }
    std::optional<metrics::Vec3> velocity(metrics::Vec3 at) const override {
        const double near = std::exp(-std::pow(norm(at - 1.5 * ambient_velocity), 2));
        return (1 - 1.5 * near) * ambient_velocity + near * cross({0, 0, 1}, at);
    }
    std::optional<double> pressure(metrics::Vec3 at) const override {
        return norm(at) > 1 ? 0 : -dot(at, ambient_velocity);
    }
};

std::string pictured(const std::vector<reports::Figure>& figures) {
    std::vector<std::string> names;
    names.reserve(figures.size());
    for (const reports::Figure& figure : figures)
        names.push_back(figure.name + ":" + std::to_string(figure.panels.size()));
    return join(names, " ");
}

RunResult pictured_run(metrics::Regime regime, double sense) {
    RunResult run;
    run.regime = name_of(regime);
    const testing::Scratch scratch;
    reference::write_curves(scratch / "curves", harness::picture_instant(SwirlingWake(sense), regime));
    run.curves = reference::read_curves(scratch / "curves");
    return run;
}

}  // namespace

TEST_CASE("the paper's pictures have their kind's symbols, the flow from the left, and the reference") {
    for (const double sense : {1, -1}) {
        RunResult run = pictured_run(metrics::Regime::steady_oblique, sense);
        run.reference = {.name = "other", .regime = metrics::Regime::steady_oblique, .curves = run.curves};
        const std::vector<reports::Figure> figures = reports::paper_figures(run);
        REQUIRE(pictured(figures) == "wake_normal:0 vortices:4 cp_map:2");
        CHECK(figures[0].x_range.value().end < -5);
        const reports::Figure& side = figures[1].panels[0];
        CHECK(side.title == "λ_2 = −0.015");
        CHECK(sense * side.x_range.value().end > 8);
        CHECK(side.lines.front().tint != "#FFFFFF");
        CHECK(side.lines.back().label == "outline of the reference");
        CHECK_FALSE(figures[1].note.empty());
        // The pressure is half the cosine of the angle from the upstream pole.
        CHECK_THAT(figures[2].panels[0].maps[0].value.front(), WithinAbs(1, 1e-6));
        CHECK_THAT(figures[2].panels[1].maps[0].value.front(), WithinAbs(-1, 1e-6));
    }
    RunResult held = pictured_run(metrics::Regime::steady_lift, 1);
    held.set_up.sphere = Held{250};
    const std::vector<reports::Figure> figures = reports::paper_figures(held);
    CHECK(figures.at(0).x_label == "x/d");
    CHECK(figures.at(0).x_range.value().end > 5);
    CHECK(figures.at(1).panels.at(1).y_label == "z/d");
    CHECK(figures.at(1).note.empty());
}

TEST_CASE("a period has five rows of pictures, and a run without a field has none") {
    CHECK(reports::paper_figures({}).empty());
    CHECK(pictured(reports::paper_figures(pictured_run(metrics::Regime::steady_vertical, 1))) ==
          "vortices:4 cp_map:2");
    harness::PeriodPictures period(0, 0.2);
    const harness::FieldSource source;
    for (const double time : {5, 4, 3, 2, 1}) period.offer(source, SwirlingWake(1, time));
    RunResult run;
    run.curves = period.finish(true);
    std::vector<reports::Figure> figures = reports::paper_figures(run);
    REQUIRE(pictured(figures) == "period_wake:10 period_vortices:10 cp_map:2");
    CHECK(figures[1].panels[2].title == "t/T = 0.20");
    CHECK_THAT(figures[1].caption, Contains("λ_2 = −0.005"));
    CHECK(reports::draw({&figures[1]}).empty());
    CHECK(figures[1].pdf.starts_with("%PDF"));
}
