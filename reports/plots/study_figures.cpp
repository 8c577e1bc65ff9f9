// The curves of several runs of one case, over the reference's.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "spherebench/reports/plots/curve_figures.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::reports {
namespace {

struct Member {
    const RunResult* run;
    /// No other run of the study has it.
    std::string label;
};

std::vector<Member> members_of(const Study& study) {
    std::vector<Member> members;
    std::vector<std::string> labels;
    for (const Series& series : study.series) {
        for (const RunResult* run : series.runs) {
            std::vector<std::string> parts;
            if (study.series.size() > 1 || !(run->resolution > 0)) parts.push_back(code_name(series.label));
            if (run->resolution > 0) parts.push_back(resolution_of(*run));
            const auto before = std::ranges::count(labels, labels.emplace_back(join(parts))) - 1;
            members.push_back({run, labels.back() + (before > 0 ? fmt::format(" ({})", before + 1) : "")});
        }
    }
    return members;
}

/// A panel for each view. It has no name unless two runs have the curve.
Figure compare_views(const std::vector<Member>& members, const Views& views) {
    Figure figure = views.front().empty_figure();
    std::string on_differences;
    for (const CurveView& view : views) {
        Figure panel = view.empty_figure();
        panel.title = view.part;
        int count = 0;
        for (std::size_t i = 0; i < members.size(); ++i)
            count +=
                add_curve(panel, *members[i].run, view, members[i].label, static_cast<int>(i), true) ? 1 : 0;
        if (count < 2) continue;
        // Each run has brought the same reference, as far as its own record goes.
        const auto references = std::ranges::find(panel.lines, black, &Line::colour);
        if (references != panel.lines.end()) {
            std::iter_swap(references,
                           std::ranges::max_element(references, panel.lines.end(), {},
                                                    [](const Line& line) { return line.x.size(); }));
            panel.lines.erase(references + 1, panel.lines.end());
            figure.note = panel.note;
        }
        on_differences = std::max(on_differences, finish_differences(panel));
        figure.panels.push_back(std::move(panel));
    }
    if (figure.panels.empty()) return {};
    figure.caption += on_differences;
    figure.wide = figure.panels.size() > 1;
    figure.panels_in_row = figure.panels.size() == 4 ? 2 : figure.panels.size();
    return figure;
}

/// A panel's title is markup, so a user's name for a run stands in the caption.
Figure compare_wakes(const Study& study, const std::vector<Member>& members) {
    Figure figure;
    std::vector<std::string> names;
    for (const Member& member : members) {
        Figure panel = wake_figure(*member.run);
        if (panel.wake.rows() == 0) continue;
        if (figure.panels.empty())
            figure = {.name = panel.name, .title = panel.title, .caption = panel.caption, .note = panel.note};
        panel.title = resolution_of(*member.run);
        if (panel.title != member.label || study.series.size() > 1)
            names.push_back(
                fmt::format("({}) {}", static_cast<char>('a' + figure.panels.size() % 26), member.label));
        figure.panels.push_back(std::move(panel));
    }
    if (figure.panels.size() < 2) return {};
    if (!names.empty()) figure.caption += " The panels show " + join(names, "; ") + ".";
    figure.wide = true;
    figure.panels_in_row = figure.panels.size() == 2 || figure.panels.size() == 4 ? 2 : 3;
    return figure;
}

/// The wake's axis from the wall to just beyond the longest recirculation region.
CurveView close_up(CurveView axis, const std::vector<const RunResult*>& runs) {
    double length = 0;
    for (const RunResult* run : runs) length = std::fmax(length, run->settled_value("L_r"));
    if (!(length > 0)) return {};
    axis.name = "axis_near", axis.title = "velocity along the axis of the recirculation region";
    axis.x_range = {-0.5 * axis.x_factor, -(0.75 + length) * axis.x_factor};
    return axis;
}

}  // namespace

std::vector<Figure> study_figures(const Study& study) {
    const std::vector<Member> members = members_of(study);
    if (members.size() < 2) return {};
    std::vector<const RunResult*> runs;
    runs.reserve(members.size());
    for (const Member& member : members) runs.push_back(member.run);
    std::vector<Figure> figures;
    for (const Views& views : {Views{motion_view("fall", "u_pV")},
                               {motion_view("drift_x", "u"), motion_view("drift_y", "v")},
                               {motion_view("spin_x", "omega_x"), motion_view("spin_y", "omega_y"),
                                motion_view("spin_z", "omega_z")},
                               {motion_view("cycle", "u_pH")}})
        figures.push_back(compare_views(members, views));
    figures.push_back(compare_wakes(study, members));
    for (const Views& views : flow_views(runs)) {
        figures.push_back(compare_views(members, views));
        if (views.front().name == "axis")
            figures.push_back(compare_views(members, {close_up(views.front(), runs)}));
    }
    std::erase_if(figures, [](const Figure& figure) { return figure.name.empty(); });
    return figures;
}

}  // namespace spherebench::reports
