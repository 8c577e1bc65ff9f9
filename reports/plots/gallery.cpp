#include "spherebench/reports/plots/gallery.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "spherebench/reports/plots/markup.hpp"
#include "spherebench/reports/plots/notation.hpp"
#include "spherebench/reports/plots/paper_figures.hpp"
#include "spherebench/reports/plots/version_figures.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::reports {
namespace {

/// Letters, digits, '-' and '_' alone, so that it is safe as a file's name, in a link and in LaTeX. It starts
/// with no '-', which gnuplot would take for an option.
std::string slug_of(const std::string& text) {
    std::string slug = text.substr(0, 100);
    for (char& c : slug) {
        if (!(c >= '0' && c <= '9') && !(c >= 'a' && c <= 'z') && !(c >= 'A' && c <= 'Z') &&
            (c != '-' || &c == slug.data()))
            c = '_';
    }
    return slug;
}

std::string unique_name(const std::string& name, std::set<std::string>& taken) {
    std::string unique = name;
    for (int i = 2; !taken.insert(lower_case(unique)).second; ++i) unique = fmt::format("{}-{}", name, i);
    return unique;
}

/// The code, with the options that tell it from the others of its study.
std::string code_of(const RunResult& run, const std::vector<Study>& studies) {
    for (const Study& study : studies) {
        for (const Series& series : study.series) {
            if (std::ranges::count(series.runs, &run) > 0) return code_name(series.label);
        }
    }
    return code_name(run.solver);
}

std::string by_code(const std::string& code) {
    return code == code_name("") ? "" : ", computed by " + code;
}

void append(std::vector<Figure>& figures, std::vector<Figure> more) {
    std::ranges::move(more, std::back_inserter(figures));
}

/// Whether an axis has a length, a velocity or a time.
bool needs_units(const Figure& figure) {
    return figure.log_ticks.empty() && !figure.name.starts_with("cp") && !figure.name.starts_with("pdf");
}

}  // namespace

std::vector<Figure*> Gallery::all() {
    std::vector<Figure*> all;
    all.reserve(of_sweeps.size());
    for (Figure& figure : of_sweeps) all.push_back(&figure);
    for (auto* owners : {&of_runs, &of_studies}) {
        for (std::vector<Figure>& figures : *owners) {
            for (Figure& figure : figures) all.push_back(&figure);
        }
    }
    return all;
}

Gallery draw_gallery(const Report& report) {
    Gallery gallery;
    std::set<std::string> owners, names;
    const auto enlist = [&](std::vector<Figure>& figures, const std::string& owner,
                            const std::string& subject, const RunResult* run, bool is_spectral) {
        const std::string slug = unique_name(slug_of(owner), owners);
        for (Figure& figure : figures) {
            if (run != nullptr && needs_units(figure)) figure.caption += " " + units_of(run->set_up);
            if (is_spectral)
                figure.caption += fmt::format(" An element has {} points along an edge.", math("N"));
            figure.caption = trim(figure.caption);
            figure.topic = figure.name;
            figure.name = unique_name(slug + "-" + figure.name, names);
            figure.title = upper_case(figure.title.substr(0, 1)) + (figure.title + subject).substr(1);
        }
    };
    const auto has_elements = [](const RunResult* run) { return run->spectral && run->resolution > 0; };
    for (const RunResult& run : report.runs) {
        std::vector<Figure>& figures = gallery.of_runs.emplace_back(drift_figures(run));
        append(figures, motion_figures(run));
        append(figures, flow_figures(run));
        append(figures, paper_figures(run));
        const std::string resolution = run.resolution > 0 ? ", with " + math(resolution_of(run)) : "";
        enlist(figures, run.name,
               " for " + subject_of(run) + by_code(code_of(run, report.studies)) + resolution, &run,
               has_elements(&run));
    }
    bool any_elements = false;
    for (const Study& study : report.studies) {
        std::vector<Figure>& figures = gallery.of_studies.emplace_back(study_figures(study));
        append(figures, error_figures(study));
        const Series& first = study.series.front();
        const bool is_spectral = std::ranges::any_of(
            study.series, [&](const Series& one) { return has_elements(one.runs.back()); });
        any_elements = any_elements || is_spectral;
        enlist(figures, "case-" + study.case_name,
               " for " + subject_of(*first.runs.front()) +
                   (study.series.size() == 1 ? by_code(code_name(first.label)) : ""),
               first.runs.front(), is_spectral);
    }
    gallery.of_sweeps = sweep_figures(report.studies);
    enlist(gallery.of_sweeps, "sweep", "", nullptr, any_elements);
    gallery.trouble = draw(gallery.all());
    return gallery;
}

Gallery draw_gallery(const Comparison& comparison) {
    Gallery gallery;
    std::set<std::string> names;
    for (const SharedRun& shared : comparison.shared) {
        const RunResult& run = *shared.runs.back();
        for (Figure& figure : gallery.of_runs.emplace_back(version_figures(shared))) {
            if (figure.x_ticks.empty() && needs_units(figure)) figure.caption += " " + units_of(run.set_up);
            figure.name = unique_name(slug_of(run.name) + "-" + figure.name, names);
            figure.title =
                upper_case(figure.title.substr(0, 1)) + figure.title.substr(1) + " for " + subject_of(run);
        }
    }
    gallery.trouble = draw(gallery.all());
    return gallery;
}

}  // namespace spherebench::reports
