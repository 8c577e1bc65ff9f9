#include "spherebench/reports/failure_figures.hpp"

#include <algorithm>

namespace spherebench::reports {
namespace {

/// They fill one row of the page.
constexpr std::size_t most_leading_figures = 3;

/// The topics under which a quantity may be drawn, the best first.
std::vector<std::string> topics_of(metrics::Quantity quantity, const RunResult& run) {
    std::vector<std::string> topics;
    if (!quantity->curve.empty()) topics.emplace_back(quantity->curve);
    for (const Plot& plot : run.plots) {
        // The history of u_pV also shows u_pV_mean and u_pV_amplitude.
        if (plot.quantity->name.empty() || !quantity->name.starts_with(plot.quantity->name)) continue;
        topics.push_back(plot.type == Plot::Type::curves ? plot.title
                         : plot.type == Plot::Type::fall ? "fall"
                                                         : plot.quantity.name());
    }
    if (quantity->needs_a_field())
        topics.emplace_back(quantity->needs == metrics::Data::pressure ? "cp" : "wake");
    if (quantity->needs == metrics::Data::spin) topics.insert(topics.end(), {"omega_pH", "spin"});
    if (quantity->needs == metrics::Data::sideways) topics.insert(topics.end(), {"u_pH", "C_L", "drift"});
    // Every topic begins with this, and a run's first figure is its main history.
    topics.emplace_back();
    return topics;
}

/// Adds the first figure whose topic begins with one of these, unless it is there or the row is full.
void choose_figure(const std::vector<std::string>& topics, const std::vector<Figure>& figures,
                   std::vector<Figure>& chosen) {
    for (const std::string& topic : topics) {
        const auto found = std::ranges::find_if(
            figures, [&](const Figure& one) { return !one.svg.empty() && one.topic.starts_with(topic); });
        if (found == figures.end()) continue;
        if (chosen.size() < most_leading_figures &&
            std::ranges::count(chosen, found->name, &Figure::name) == 0)
            chosen.push_back(*found);
        return;
    }
}

}  // namespace

std::vector<Figure> failure_figures(const RunResult& run, const std::vector<Figure>& figures) {
    std::vector<Figure> chosen;
    for (const Figure& figure : figures) {
        // A drift is drawn only if it fails.
        if (figure.topic.starts_with("drift-")) choose_figure({figure.topic}, figures, chosen);
    }
    for (const Check& check : run.checks) {
        if (check.status == Status::fail && !check.is_drift())
            choose_figure(topics_of(check.quantity, run), figures, chosen);
    }
    if (chosen.empty() && run.verdict > Verdict::pass) choose_figure({""}, figures, chosen);
    return chosen;
}

std::vector<Figure> failure_figures(const SeriesVerdict& judged, const std::vector<Figure>& figures) {
    std::vector<Figure> chosen;
    for (const Verdict verdict : {Verdict::fail, Verdict::inconclusive}) {
        for (const SeriesCheck& check : judged.checks) {
            if (check.verdict != verdict) continue;
            const std::string curve(check.quantity->curve);
            choose_figure({curve.empty() ? "error_" + check.quantity.name() : curve}, figures, chosen);
        }
    }
    return chosen;
}

}  // namespace spherebench::reports
