#include "spherebench/reports/next_step.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "spherebench/reports/run_tables.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::reports {
namespace {

/// The paper's coarsest grids err by about 6%. Four times as much points to a wrong input.
constexpr double beyond_a_coarse_grid = 0.25;

/// Empty if the diagnosis names no cause.
std::string step_after_diagnosis(const RunResult& run) {
    const std::string& cause = run.diagnosis.cause;
    if (cause.empty()) return "";
    if (cause == "domain")
        return "Give the dimensions of your domain with --domain, to be judged by the solution there.";
    // Walls slow a sphere just as a larger diameter or viscosity does.
    const std::optional<Domain>& assumed = run.reference.set_up.domain;
    const bool may_have_walls = std::isnan(run.seed) && (!run.set_up.domain || run.set_up.domain->unbounded);
    if (may_have_walls && assumed && assumed->unbounded && contains({"diameter", "viscosity"}, cause) &&
        run.diagnosis.factors.at(cause) > 1)
        return "The reference has no walls, and walls could explain this error. Give your domain with "
               "--domain. If the error stays, follow the diagnosis.";
    if (cause == "diameter" && std::isnan(run.converge))
        return "Check the sphere's radius in your code. If it is right, run a finer grid.";
    constexpr double about_half = 0.6;
    if (cause == "force" && run.diagnosis.factors.at(cause) < about_half)
        return "Check that the force is the sum of its pressure and viscous parts. If it is that on half a "
               "sphere, give --sphere-fraction 0.5.";
    const std::map<std::string, std::string> inputs{{"diameter", "sphere's radius"},
                                                    {"mass", "sphere's mass"},
                                                    {"weight", "sphere's weight and buoyancy"},
                                                    {"moment", "sphere's moment of inertia"},
                                                    {"clock", "time step and the time column"},
                                                    {"force", "sum and the scale of the force"}};
    return fmt::format("Check the {} in your code, as the diagnosis suggests, and run it again.",
                       inputs.contains(cause) ? inputs.at(cause) : cause);
}

/// The steps are tried from the most basic fault up, since each fault can cause all the later ones.
std::string step_after_failure(const RunResult& run) {
    const auto first_failed = [&](const auto& is_meant) -> const Check* {
        const auto found = std::ranges::find_if(
            run.checks, [&](const Check& check) { return check.status == Status::fail && is_meant(check); });
        return found != run.checks.end() ? &*found : nullptr;
    };
    const auto in_group = [&](metrics::Group group) {
        return first_failed([&](const Check& check) { return check.group == group && !check.is_drift(); });
    };
    if (!run.hints.empty()) return run.hints.front();
    if (!run.doubts.empty() && !run.needs.empty()) return run.needs.front();
    if (const Check* const check = in_group(metrics::Group::integrity)) {
        if (check->name == "G" || check->name == "reynolds") {
            // Liquids have about 1000 kg/m^3, so their dynamic viscosity is that many times too large.
            constexpr double least_density = 500, most_density = 2000;
            if (const double ratio = check->reference / check->value;
                ratio > least_density && ratio < most_density)
                return fmt::format(
                    "Your viscosity is {:.0f} times too large. If it is the dynamic one, divide it by the "
                    "fluid's density, since --viscosity is kinematic.",
                    ratio);
            return fmt::format(
                "Check the viscosity and the diameter that you gave. If you meant to run {:.4g} in place of "
                "{:.4g}, give --case {} and --domain.",
                check->value, check->reference,
                run.set_up.is_held()                                   ? "fixed"
                : run.windows.empty() || run.windows.front().start > 0 ? "custom"
                                                                       : "drop");
        }
        return fmt::format("Find out why the check \"{}\" fails. Until it passes, the errors mean little.",
                           check->name);
    }
    if (first_failed([](const Check& check) { return check.is_drift(); }) != nullptr)
        return "If you intended this change, store it with the command below. If not, find what caused it.";
    const Check* const law = in_group(metrics::Group::physics);
    if (run.converge > 0 && law == nullptr && !run.needs.empty()) return run.needs.front();
    if (!run.diagnosis.cause.empty() &&
        first_failed([&](const Check& check) { return is_diagnosed(check, run); }) != nullptr)
        return step_after_diagnosis(run);
    if (first_failed([](const Check& check) {
            return !check.quantity->needs_a_field() && std::abs(check.signed_share()) > beyond_a_coarse_grid;
        }) != nullptr)
        return "Check the parameters, units and axes first, since a coarse grid seldom errs by so much.";
    if (law != nullptr)
        return fmt::format("Look at the motion in report.html, to see why the check \"{}\" fails.",
                           law->name);
    return "Run a finer grid. If the error does not fall, check your domain and the cause named below.";
}

std::string step_after_pass(const RunResult& run) {
    if (!run.baseline.empty()) return "There is nothing to do, since the run agrees with its baseline.";
    // Only a run that we launched has a seed.
    if (std::isnan(run.seed) && contains(run.missing, "field"))
        return "To check the wake too, give a flow field with --field.";
    return run.spectral ? "Open report.html to see the figures."
                        : "To show that the code converges, judge three or more resolutions with --converge.";
}

}  // namespace

std::string next_step(const RunResult& run) {
    switch (run.verdict) {
        case Verdict::pass:
            return step_after_pass(run);
        case Verdict::fail:
            return step_after_failure(run);
        case Verdict::inconclusive:
            // In wrong units, a record also seems too short or too sparse.
            if (!run.hints.empty()) return run.hints.front();
            return run.needs.empty() ? "Give the run what its messages below ask for." : run.needs.front();
        case Verdict::measured:
            return run.checks.empty()
                       ? "To judge your own results by these values, give `spherebench check` the same "
                         "set-up."
                       : "To judge these values, give your domain with --domain, or an earlier run with "
                         "--reference.";
        case Verdict::error:
            break;
    }
    return fmt::format("Read the error{} below, remove its cause, and run the solver again.",
                       run.log_tail.empty() ? "" : " and the end of the solver's log");
}

std::string next_step(const JudgedSeries& one) {
    const auto& [study, series, judged] = one;
    if (judged.verdict == Verdict::pass) return "For a paper, take the tables and figures from report.tex.";
    const bool has_wrong_limit = std::ranges::count(judged.checks, Verdict::fail, &SeriesCheck::verdict) > 0;
    const RunResult* worst = nullptr;
    for (const RunResult* run : series.runs) {
        if (!is_left_to_series(*run) && (worst == nullptr || run->verdict >= worst->verdict)) worst = run;
    }
    if (worst != nullptr && (!has_wrong_limit || worst->verdict >= Verdict::fail)) return next_step(*worst);
    if (!has_wrong_limit) return judged.messages.back();
    // The diagnosis of the finest run may have found no more than that grid's own error.
    const RunResult& finest = *series.grids.back();
    std::vector<std::string> wrong;
    bool is_explained = false;
    for (const SeriesCheck& check : judged.checks) {
        if (check.verdict != Verdict::fail) continue;
        wrong.push_back(check.quantity.name());
        is_explained = is_explained || std::ranges::count(finest.diagnosis.explains, check.quantity) > 0;
    }
    if (is_explained && !finest.diagnosis.cause.empty()) return step_after_diagnosis(finest);
    return fmt::format(
        "Check your domain and your code's inputs, since no finer grid removes the error of {}.",
        join(wrong));
}

std::string next_step(const Report& report) {
    for (const JudgedSeries& one : judged_series(report)) {
        if (one.judged.verdict == report.verdict) return next_step(one);
    }
    for (const RunResult* run : worst_first(report)) {
        if (!is_left_to_series(*run)) return next_step(*run);
    }
    return "";
}

}  // namespace spherebench::reports
