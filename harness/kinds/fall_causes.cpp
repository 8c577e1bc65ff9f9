#include "spherebench/harness/kinds/fall_causes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "spherebench/harness/judge/diagnosis.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

/// The error of the interpolation between the known falls, over the greatest speed.
constexpr double family_error = 2e-4;
/// If a wrong input fits this many times better than a wrong diameter, the cause is not a coarse grid at the
/// wall. Right lattice codes reach a ratio of 4.5.
constexpr double exactly = 6;
/// A fit is worse than another if its excess is this many standard errors.
constexpr double telling = 3.5;
/// A cause must leave no more than this part of the error, and of the greatest speed.
constexpr double most_left_of_error = 0.25, most_left_of_speed = 0.02;
/// When an input is fitted together with the diameter, a smaller change of it is not reported.
constexpr double least_change = 0.04;

/// The square of the misfit which the noise in this residual could hide. Rows that follow their neighbours
/// count for less.
double hidden_by_noise(const FallFit& fit) {
    constexpr double fewest_independent = 6;
    const std::vector<double>& residual = fit.residual;
    const double mean_square = fit.rms * fit.rms;
    const auto rows = static_cast<double>(residual.size());
    double products = 0;
    for (std::size_t i = 1; i < residual.size(); ++i) products += residual[i] * residual[i - 1];
    const double correlation = std::fmax(0, products / (rows * mean_square));
    return telling * telling * mean_square /
           std::max(fewest_independent, rows * (1 - correlation) / (1 + correlation));
}

/// How unlikely a fit is, for choosing between fits that the noise cannot tell apart. On a grid a sphere
/// usually acts a little larger than it is, and a wrong clock is the rarest fault.
double oddity(const FallFit& fit) {
    constexpr double usual_wall = 1.02, spread = 0.1;
    return std::pow((fit.wall - usual_wall) / spread, 2) + (fit.input == Input::clock ? 1 : 0);
}

std::string cause_of(const FallFit& fit) {
    return std::array{"diameter", "mass", "viscosity", "weight", "clock", "diameter"}.at(
        static_cast<std::size_t>(fit.input));
}

std::string slips_of(const FallFit& fit, const Run& run) {
    // As near as the factors of real codes come to the planted ones.
    constexpr double within = 0.08;
    const double ratio = run.set_up.density_ratio(), excess = std::abs(ratio - 1);
    const char* const radius = "the volume is computed with the radius for the diameter";
    const char* const diameter = "the volume is computed with the diameter for the radius";
    switch (fit.input) {
        case Input::mass:
            return name_slips(
                {{excess / ratio, "the density ratio minus 1 is used in place of the density ratio"},
                 {(ratio + 1) / ratio, "the displaced fluid's mass is added to the sphere's"},
                 {1 / ratio, "the mass is computed with the fluid's density"},
                 {std::pow(fit.wall, 3), "the radius is wrong, and the mass follows from it"},
                 {0.125, radius},
                 {8, diameter}},
                fit.factor, within);
        case Input::weight:
            return name_slips(
                {{ratio / excess,
                  "the density ratio is used in place of the ratio minus 1, so that the buoyancy is missing"},
                 {(ratio - 2) / (ratio - 1), "the buoyancy counts twice"},
                 {0.125, radius},
                 {8, diameter}},
                fit.factor, within);
        case Input::viscosity:
            return name_slips_of_viscosity(fit.factor, run);
        case Input::clock:
            return name_slips({{1 / std::sqrt(excess), "the unit of time is sqrt(d / g), and not d / u_g"}},
                              fit.factor, within / 2);
        default:
            return name_slips_of_diameter(fit.factor, run);
    }
}

std::string what_separates(const Diagnosis& found, bool is_short) {
    const auto has = [&](const char* cause) {
        return found.cause == cause || contains(found.alternatives, cause);
    };
    if (is_short) return "A record that goes on until the speed is steady would separate them.";
    if ((has("diameter") || has("viscosity")) && (has("weight") || has("mass") || has("clock")))
        return "The case fixed-100 would separate them, as only the diameter and the viscosity change its "
               "drag.";
    if (has("diameter"))
        return "A finer grid would separate them, as only the error of the diameter shrinks with the grid "
               "spacing.";
    return "A drop at a density ratio near 1 would separate them, as the sphere's own mass counts less "
           "there.";
}

}  // namespace

double smooth_part(const std::vector<double>& residual) {
    const std::size_t parts = std::clamp<std::size_t>(residual.size() / 4, 1, 8);
    std::vector<double> means;
    for (std::size_t part = 0; part < parts; ++part) {
        const auto edge = [&](std::size_t at) {
            return residual.begin() + static_cast<std::ptrdiff_t>(at * residual.size() / parts);
        };
        means.push_back(metrics::mean({edge(part), edge(part + 1)}));
    }
    return metrics::root_mean_square(means);
}

FallCauses weigh_causes(const FallFitter& fitter, double floor) {
    const FallFit none = fitter.evaluate(Input::diameter, 1, 1), wall = fitter.alone(Input::diameter);
    std::vector<FallFit> single, joint;
    for (const Input input : {Input::mass, Input::viscosity, Input::weight, Input::clock, Input::size}) {
        single.push_back(fitter.alone(input));
        joint.push_back(fitter.with_wall(single.back()));
    }
    const FallFit best =
        std::ranges::min(std::ranges::min(joint, {}, &FallFit::rms), wall, {}, &FallFit::rms);
    const double noise = hidden_by_noise(best);
    const double tie = best.rms * best.rms + noise + family_error * family_error;
    const auto fits = [&](const FallFit& fit, double allowance = 0) {
        return fit.rms * fit.rms <= tie + allowance * allowance;
    };
    // What even the best fit leaves is the code's own error, of which a right code may have as much again.
    const double error = smooth_part(none.residual), left = smooth_part(best.residual), own = floor + left;
    if (error <= floor + std::min(left, floor) || (fits(none, own) && error <= floor + std::sqrt(noise)))
        return {};

    // The simplest explanation comes first: one wrong input, and then one beside a coarse wall.
    std::vector<FallFit> ranked;
    for (std::vector<FallFit>* group : {&single, &joint}) {
        std::ranges::stable_sort(*group, {}, [&](const FallFit& fit) {
            return std::pair(fit.input == Input::size, fit.rms * fit.rms + noise * oddity(fit));
        });
        for (const FallFit& fit : *group) {
            const bool is_slight = group == &joint && std::abs(std::log(fit.factor)) < least_change;
            if (fits(fit) && !(is_slight && (!ranked.empty() || fits(wall, own)))) ranked.push_back(fit);
        }
    }
    // Before them all comes the wall alone: if it fits, or if it explains most and no input stands out.
    const bool is_single = !ranked.empty() && ranked.front().wall == 1;
    const bool is_exact = is_single && exactly * ranked.front().rms < wall.rms;
    const bool is_open = ranked.size() >= 3 && !(is_single && ranked.front().input != Input::size) &&
                         smooth_part(wall.residual) < error / 2 && wall.rms < exactly * best.rms;
    if (ranked.empty() || fits(wall, own) || (is_open && !is_exact))
        ranked.insert(ranked.begin() + (is_exact ? 1 : 0), wall);
    // If the diameter ranks first, any input that fits as well is listed as an alternative.
    for (const FallFit& fit : single) {
        if (ranked.front().input == Input::diameter && fits(fit, own)) ranked.push_back(fit);
    }
    FallCauses found{.is_unexplained = !(
                         left <= std::max(floor, std::min(most_left_of_error * error, most_left_of_speed)))};
    for (const FallFit& fit : ranked) {
        if (std::ranges::count(found.fits, cause_of(fit), cause_of) == 0) found.fits.push_back(fit);
    }
    return found;
}

Diagnosis describe_causes(const std::vector<FallFit>& fits, const Run& run, bool is_short) {
    const FallFit& first = fits.front();
    Diagnosis found{.cause = cause_of(first), .unexplained = first.rms};
    const std::string diameter = note_diameter(first.diameter(), run, found);
    found.factors.try_emplace(found.cause, first.factor);
    const char* const verb = run.set_up.density_ratio() < 1 ? "rises" : "falls";
    if (found.cause == "diameter") {
        found.sentence =
            fmt::format("Your sphere {} as if its diameter were {}{}.", verb, diameter,
                        first.input == Input::size ? ", with the mass and weight of that size" : "");
    } else {
        const char* const whose = first.input == Input::viscosity ? "the fluid's viscosity"
                                  : first.input == Input::clock   ? "the time on its clock"
                                  : first.input == Input::weight  ? "its weight, less its buoyancy,"
                                                                  : "its mass";
        found.sentence =
            fmt::format("Your sphere {} as if {} were {}.", verb, whose, times_the_right_one(first.factor));
    }
    found.sentence += slips_of(first, run);
    if (found.cause != "diameter" && first.wall != 1)
        found.sentence += fmt::format(" Its hydrodynamic diameter is {}.", diameter);
    std::vector<std::string> others;
    for (const FallFit& other : std::span(fits).subspan(1)) {
        const std::string cause = found.alternatives.emplace_back(cause_of(other));
        const double factor = cause == "diameter" ? other.diameter() : other.factor;
        found.factors.try_emplace(cause, factor);
        others.push_back(fmt::format("a {} of {:.3g} times the right one", cause, factor));
    }
    if (!others.empty()) {
        found.sentence += fmt::format(" The record fits as well with {}. {}", join(others, ", or "),
                                      what_separates(found, is_short));
    }
    return found;
}

}  // namespace spherebench::harness
