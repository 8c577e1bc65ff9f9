#include "spherebench/harness/kinds/drag_diagnosis.hpp"

#include <fmt/core.h>

#include <numbers>

#include "spherebench/harness/judge/diagnosis.hpp"
#include "spherebench/metrics/numerics.hpp"
#include "spherebench/metrics/paths/fall_family.hpp"

namespace spherebench::harness {
namespace {

/// A drag matches its reference within this fraction.
constexpr double matching_drag = 0.003;
/// The range of the axisymmetric solver, and the end of the table below.
constexpr double least_reynolds = 0.01, most_steady_reynolds = 200, most_reynolds = 600;

/// The logarithm of C_D without bounds, from our own solvers. Beyond Re = 300 its trend goes on.
double log_of_free_drag(double reynolds) {
    static const metrics::Signal table = [] {
        metrics::Signal logs{
            {0.01, 0.1, 0.3, 1, 3, 10, 30, 55, 100, 200, 300},
            {2404.46, 244.175, 83.862, 27.318, 10.664, 4.3079, 2.1185, 1.4950, 1.0882, 0.7707, 0.6585}};
        for (auto* column : {&logs.time, &logs.value}) {
            for (double& number : *column) number = std::log(number);
        }
        return logs;
    }();
    return interpolate_smoothly(table, std::log(reynolds));
}

/// The factor x on Re at which x to the `power`, times C_D, is `excess` times the right C_D; NaN if there is
/// none. A domain changes the slope of C_D, so one solution at the first estimate corrects that.
double factor_on_reynolds(double excess, int power, metrics::Quantity drag, const Reference& right,
                          const Criteria& criteria) {
    constexpr double reach = 7.6;  // A factor of 2000.
    const double reynolds = right.set_up.inertia().value;
    const auto rise = [&](double log) {
        return log_of_free_drag(reynolds * std::exp(log)) - log_of_free_drag(reynolds);
    };
    const auto solve_with = [&](double slope) {
        const auto misfit = [&](double log) {
            return std::abs((power + slope) * log + rise(log) - std::log(excess));
        };
        const double log = metrics::minimize(misfit, -reach, std::log(most_reynolds / reynolds), 40);
        return misfit(log) < matching_drag / 10 ? log : NAN;
    };
    const double log = solve_with(0), estimate = reynolds * std::exp(log);
    // Within a tenth, the correction is lost in the digits that are shown.
    if (right.set_up.domain->unbounded || !(std::abs(log) > 0.1) || estimate < least_reynolds ||
        std::max(estimate, reynolds) > most_steady_reynolds)
        return std::exp(log);
    const double computed =
        criteria.solve({{Held{estimate}, right.set_up.domain}}, 0).front().values.get(drag);
    return std::exp(std::isnan(computed)
                        ? log
                        : solve_with((std::log(computed / right.values.at(drag)) - rise(log)) / log));
}

std::string name_slips_of_force(double excess) {
    using std::numbers::pi;
    // A coarse grid adds its own error. The smaller slips must be met closely, since such a grid can give
    // them.
    return name_slips(
               {{2, "the force counts twice, or the coefficient's factor of 2 does"},
                {0.5, "the coefficient lacks its factor of 2, or the force is that on half the sphere"},
                {4, "the area is that of half the diameter"},
                {0.25, "the area is pi d^2, and not pi d^2 / 4"},
                {pi / 8, "the file holds the force, and not its coefficient"}},
               excess, 0.1) +
           name_slips({{pi / 4, "the area is d^2, and not pi d^2 / 4"}}, excess, 0.04);
}

Diagnosis explain_drag(double excess, metrics::Quantity drag, const Reference& right,
                       const Criteria& criteria, const RunResult& run) {
    const double diameter = factor_on_reynolds(excess, 2, drag, right, criteria);
    const double viscosity = 1 / factor_on_reynolds(excess, 0, drag, right, criteria);
    const std::string of_force = name_slips_of_force(excess),
                      of_viscosity = name_slips_of_viscosity(viscosity, run);
    if (std::isnan(diameter)) return {.unexplained = std::abs(excess - 1)};
    Diagnosis found{.cause = of_force.empty() ? "diameter" : "force", .unexplained = 0};
    std::string like = fmt::format("of a sphere whose diameter is {}.{}", note_diameter(diameter, run, found),
                                   name_slips_of_diameter(diameter, run));
    if (of_force.empty()) {
        found.sentence = "Your drag is that " + like;
    } else {
        found.alternatives.emplace_back("diameter");
        found.factors["force"] = excess;
        found.sentence =
            fmt::format("Your drag is {}.{} It is also that {}", times_the_right_one(excess), of_force, like);
    }
    if (!std::isnan(viscosity)) {
        found.alternatives.emplace_back("viscosity");
        found.factors["viscosity"] = viscosity;
        found.sentence += fmt::format(" It is also the drag at Re = {:.3g}, with a viscosity of {}.{}",
                                      right.set_up.inertia().value / viscosity,
                                      times_the_right_one(viscosity), of_viscosity);
    }
    if (!found.alternatives.empty())
        found.sentence +=
            " The drag alone cannot tell these causes apart. Run the case release, whose curve can.";
    return found;
}

}  // namespace

Diagnosis diagnose_drag(metrics::Quantity drag, const Criteria& criteria, const RunResult& run) {
    const Reference* right = right_solution(criteria, run);
    if (right == nullptr || !right->set_up.domain || !criteria.solve || !run.has_settled()) return {};
    const std::optional<Reference> own = right->set_up.inertia().value <= most_steady_reynolds
                                             ? solve_in_own_domain(*right, 0, criteria, run)
                                             : std::nullopt;
    if (own) right = &*own;
    const double value = run.settled_value(drag), expected = right->values.get(drag),
                 excess = value / expected;
    if (!(excess > 0)) return {};
    const double error = std::abs(excess - 1);
    const double floor = std::fmax(matching_drag, right->uncertainty.get(drag) / expected) +
                         std::fmax(0, run.uncertainty.get(drag) / expected);
    Diagnosis found =
        error > floor ? explain_drag(excess, drag, *right, criteria, run) : Diagnosis{.unexplained = error};
    const double elsewhere = run.reference.values.get(drag), part = std::abs(elsewhere / expected - 1);
    if (std::min(part, std::abs(value / elsewhere - 1)) > floor)
        blame_domain(part / (part + error), run, found);
    name_own_domain(*right, criteria, run, found);
    if (!found.cause.empty()) found.explains = {drag};
    return found;
}

}  // namespace spherebench::harness
