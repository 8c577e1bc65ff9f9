// What a spin-up under a constant torque tells of the moment of inertia, and of the signs of the spin.
#include <fmt/core.h>

#include <algorithm>
#include <numbers>

#include "spherebench/harness/judge/diagnosis.hpp"
#include "spherebench/harness/kinds/torque.hpp"
#include "spherebench/metrics/numerics.hpp"
#include "spherebench/metrics/signal.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness::turning {
namespace {

/// The spin about the torque's axis, against time.
struct SpinUp {
    std::vector<double> time, spin;
};

/// Empty if a component has no curve.
SpinUp spin_about(const protocol::Vector& axis, const std::vector<metrics::Curve>& curves) {
    SpinUp found;
    for (std::size_t c = 0; c < spins.size(); ++c) {
        const metrics::Curve* const curve = find_curve(curves, std::string(spins[c].curve));
        if (curve == nullptr || curve->rows() < 2 || (c > 0 && curve->rows() != found.time.size())) return {};
        found.time = curve->columns.front();
        found.spin.resize(found.time.size());
        for (std::size_t row = 0; row < curve->rows(); ++row)
            found.spin[row] += axis[c] * curve->columns.back()[row];
    }
    return found;
}

/// The right spin-up is the response to a step of the torque. An extra moment of inertia acts as a torque
/// against the spin's own rate, so the response to that follows by Duhamel's integral. `extra` is that moment
/// over the torque, and the times of `right` are even and begin at zero.
SpinUp with_extra_moment(const SpinUp& right, double extra) {
    const std::vector<double>& s = right.spin;
    const double gain = extra / right.time[1];
    SpinUp result{right.time, std::vector<double>(s.size())};
    std::vector<double>& omega = result.spin;
    for (std::size_t n = 1; n < s.size(); ++n) {
        double past = 0;
        for (std::size_t k = 1; k < n; ++k) past += (omega[k] - omega[k - 1]) * (s[n - k + 1] - s[n - k]);
        omega[n] = omega[n - 1] + (s[n] - omega[n - 1] - gain * past) / (1 + gain * s[1]);
    }
    return result;
}

struct MomentFit {
    /// Factors on the right ones.
    double moment = 1, diameter = 1;
    /// The rms, over the greatest right spin.
    double misfit = HUGE_VAL;
};

/// A sphere whose diameter and moment are l and m times the right ones spins up as the right sphere would
/// with m / l^5 times its moment, but slower by l^2 and weaker by l^3.
class SpinFamily {
public:
    /// `moment` is the right one over the torque.
    SpinFamily(const SpinUp& right, const SpinUp& record, double moment) : moment_(moment) {
        // Later the wake adds to the fluid's torque, which the response to the first step does not hold.
        const double end = std::min({record.time.back(), right.time.back() / (reach * reach),
                                     spin_up_times * moment * right.spin.back() + first_compared_time});
        SpinUp from_rest = right;
        if (from_rest.time.front() > 0) {
            from_rest.time.insert(from_rest.time.begin(), 0);
            from_rest.spin.insert(from_rest.spin.begin(), 0);
        }
        from_rest.spin.front() = 0;
        constexpr int steps = 100;
        for (int n = 0; n <= steps; ++n) {
            right_.time.push_back(std::min(end * reach * reach * n / steps, right.time.back()));
            right_.spin.push_back(metrics::interpolate(from_rest.time, from_rest.spin, right_.time.back()));
        }
        for (std::size_t row = 0; row < record.time.size(); ++row) {
            if (record.time[row] < first_compared_time || record.time[row] >= end) continue;
            record_.time.push_back(record.time[row]);
            record_.spin.push_back(record.spin[row]);
        }
    }

    std::size_t rows() const { return record_.time.size(); }

    MomentFit best() const {
        // A moment that is further off than this factor leaves no curve to fit.
        const double widest = std::log(20.0);
        constexpr int samples = 24;
        return with_inertia(std::exp(
            metrics::minimize([&](double log_ratio) { return with_inertia(std::exp(log_ratio)).misfit; },
                              -widest, widest, samples)));
    }

    /// The least misfit of a sphere whose moment is the right one.
    double misfit_of_diameter() const {
        const auto misfit_at = [&](double diameter) {
            return misfit(with_extra_moment(right_, (std::pow(diameter, -5) - 1) * moment_), diameter);
        };
        return misfit_at(best_diameter(misfit_at));
    }

    /// That of the right curve times any factor, as from a wrong unit of the torque or the spin.
    double misfit_of_factor() const {
        return metrics::root_mean_square(
                   metrics::least_squares({stretched(right_, 1)}, record_.spin).residual) /
               right_.spin.back();
    }

    SpinUp curve_of(const MomentFit& fit) const {
        const double extra = (fit.moment / std::pow(fit.diameter, 5) - 1) * moment_;
        return {record_.time, stretched(with_extra_moment(right_, extra), fit.diameter)};
    }

private:
    /// The diameter is sought within this factor.
    static constexpr double reach = 1.25;
    /// The fit ends after this many times of the spin-up.
    static constexpr double spin_up_times = 3;

    static double best_diameter(const std::function<double(double)>& misfit_at) {
        constexpr int samples = 10;
        return metrics::minimize(misfit_at, 1 / reach, reach, samples);
    }

    MomentFit with_inertia(double ratio) const {
        const SpinUp curve = with_extra_moment(right_, (ratio - 1) * moment_);
        const double diameter = best_diameter([&](double one) { return misfit(curve, one); });
        return {ratio * std::pow(diameter, 5), diameter, misfit(curve, diameter)};
    }

    /// At the record's times.
    std::vector<double> stretched(const SpinUp& curve, double diameter) const {
        std::vector<double> values;
        values.reserve(rows());
        for (const double time : record_.time) {
            const double own = std::min(time / (diameter * diameter), curve.time.back());
            values.push_back(metrics::interpolate(curve.time, curve.spin, own) /
                             (diameter * diameter * diameter));
        }
        return values;
    }

    double misfit(const SpinUp& curve, double diameter) const {
        std::vector<double> values = stretched(curve, diameter);
        for (std::size_t row = 0; row < rows(); ++row) values[row] -= record_.spin[row];
        return metrics::root_mean_square(values) / right_.spin.back();
    }

    double moment_;
    SpinUp right_, record_;
};

std::string slips_of_moment(double factor, double density_ratio) {
    constexpr double near = 0.03;  // The fit is right to 1% on a usable grid.
    return name_slips(
        {{4, "the diameter is used for the radius in 2/5 m r^2"},
         {0.25, "the radius is used for the diameter in m d^2 / 10"},
         {2.5, "the factor 2/5 is missing"},
         {5.0 / 3, "the moment is that of a hollow sphere"},
         {1.25, "the moment is that of a disc"},
         {1 + 1 / density_ratio, "the fluid inside the sphere counts as well"},
         {1 - 1 / density_ratio, "the density ratio minus 1 is used in place of the density ratio"}},
        factor, near);
}

/// The Magnus force changes the fall by less than it changes the drift. So where the drift is further off
/// than the fall, the rotation may be to blame for both, and the family of straight falls is no guide.
bool is_fall_spoilt(const RunResult& run) {
    double of_drift = 0, of_fall = 0;
    for (const Check& check : run.checks) {
        if (check.quantity == drifts[0] || check.quantity == drifts[1])
            of_drift = std::fmax(of_drift, check.error);
        if (check.quantity == fall::whole) of_fall = check.error;
    }
    return of_drift > of_fall;
}

/// Names the components that fail, and would pass with the other sign.
void note_reversed(const RunResult& run, Diagnosis& diagnosis) {
    std::vector<std::string> reversed;
    for (const Check& check : run.checks) {
        const metrics::Curve* const ours = find_curve(run.curves, std::string(check.quantity->curve));
        if (check.status != Status::fail || check.quantity->needs != Data::spin || ours == nullptr) continue;
        metrics::Curve mirrored = *ours;
        for (double& value : mirrored.columns.back()) value = -value;
        const auto differences = compare(mirrored, *find_curve(run.reference.curves, ours->name));
        if (differences.empty() || !(differences.front().largest <= check.tolerance)) continue;
        reversed.push_back(ours->headings.back());
        diagnosis.explains.push_back(check.quantity);
    }
    if (reversed.empty()) return;
    diagnosis.sentence =
        std::string(trim(fmt::format("The sign of {} is wrong. {}", join(reversed), diagnosis.sentence)));
}

/// Each component of the reference's spin, changed as the fit changes the whole.
std::vector<metrics::Curve> fitted_curves(const SpinUp& fitted, const SpinUp& right,
                                          const Reference& expected) {
    std::vector<metrics::Curve> curves;
    for (const metrics::Definition& one : spins) {
        const metrics::Curve& component = *find_curve(expected.curves, std::string(one.curve));
        metrics::Curve& curve = curves.emplace_back(metrics::Curve{component.name, component.headings});
        for (std::size_t row = 0; row < fitted.time.size(); ++row) {
            const double time = fitted.time[row];
            curve.add_row(
                {time, fitted.spin[row] * metrics::interpolate(right.time, component.columns.back(), time) /
                           metrics::interpolate(right.time, right.spin, time)});
        }
    }
    return curves;
}

}  // namespace

Diagnosis diagnose_spin(const RunResult& run, Diagnosis found) {
    // With fewer rows, or a larger misfit, two parameters prove nothing.
    constexpr std::size_t fewest_rows = 6;
    constexpr double most_misfit = 0.02;
    // A smaller error of the moment is within what a grid makes of a right one.
    constexpr double least_error = 0.1;
    // The moment must leave this many times less misfit than the diameter or a factor on the spin does alone.
    constexpr double least_gain = 1.5;

    const bool spin_fails = std::ranges::any_of(run.checks, [](const Check& check) {
        return check.status == Status::fail && check.quantity->needs == Data::spin;
    });
    // A domain hardly changes the spin, so it is then not what explains the error.
    if (is_fall_spoilt(run) || (spin_fails && found.cause == "domain"))
        found = {.unexplained = found.unexplained};
    protocol::Vector axis = run.set_up.torque();
    const double torque = std::hypot(axis[0], axis[1], axis[2]);
    for (double& part : axis) part /= torque;
    const SpinUp right = spin_about(axis, run.reference.curves);
    const SpinUp record = spin_about(axis, run.curves);
    if (!run.has_settled() || right.time.empty() || record.time.empty() ||
        run.reference.source == Reference::Source::run)
        return found;
    note_reversed(run, found);

    const double ratio = run.set_up.density_ratio();
    const SpinFamily family(right, record, ratio * std::numbers::pi / 60 / torque);
    if (family.rows() < fewest_rows) return found;
    const MomentFit fit = family.best();
    // A wrong viscosity or clock stretches the spin-up too, and a wrong mass usually brings its moment along.
    // None of them looks like an error of the moment by more than its own factor to this power.
    constexpr double most_power = 3;
    if (contains({"viscosity", "clock", "mass"}, found.cause) &&
        std::abs(std::log(fit.moment)) < most_power * std::abs(std::log(found.factors.at(found.cause))))
        return found;
    // A diffuse wall turns the fluid within it too, at most as if the whole sphere were larger.
    const auto [low, high] = std::minmax({1.0, std::pow(fit.diameter, 5)});
    const bool is_off = fit.moment < low * (1 - least_error) || fit.moment > high * (1 + least_error);
    if (!is_off || !(fit.misfit < most_misfit) ||
        std::min(family.misfit_of_diameter(), family.misfit_of_factor()) < least_gain * fit.misfit)
        return found;

    found.sentence = std::string(trim(
        fmt::format("Your sphere spins up as if its moment of inertia were {}.{} {}",
                    times_the_right_one(fit.moment), slips_of_moment(fit.moment, ratio), found.sentence)));
    found.cause = "moment";
    // A wrong mass would show in the spin as well, so it stays possible.
    std::erase_if(found.alternatives, [](const std::string& other) { return other != "mass"; });
    found.factors["moment"] = fit.moment;
    found.unexplained = fit.misfit;
    found.explains.emplace_back(early);
    found.explains.insert(found.explains.end(), spins.begin(), spins.end());
    for (metrics::Curve& curve : fitted_curves(family.curve_of(fit), right, run.reference))
        found.curves.push_back(std::move(curve));
    return found;
}

}  // namespace spherebench::harness::turning
