// The diagnosis of a fall from rest: which rows count, and which falls the fit needs.
#include <fmt/core.h>

#include <algorithm>

#include "spherebench/harness/judge/diagnosis.hpp"
#include "spherebench/harness/kinds/fall.hpp"
#include "spherebench/harness/kinds/fall_causes.hpp"
#include "spherebench/harness/kinds/torque.hpp"

namespace spherebench::harness {
namespace {

using metrics::FallFamily;
using metrics::KnownFall;
using metrics::Signal;

/// A record matches its reference if they differ by less than this part of the greatest speed, in the rms.
constexpr double matching_fall = 0.002;
/// The range of the axisymmetric solver.
constexpr double least_galileo = 0.4, most_galileo = 150, most_ratio = 1e5;
/// The stored falls have room for a wrong mass up to this density ratio.
constexpr double most_stored_ratio = 20;
/// A fit may lie outside the range of the known falls. Up to the first factor it is still right to 2%, and
/// beyond the second it is not used.
constexpr double most_exact_excess = 1.05, most_excess = 1.25;
/// No domain is suspected of a smaller loss of speed.
constexpr double least_part_of_walls = 0.005;

/// The curve "fall", with the speed along `sense`.
Signal speeds_of(const std::vector<metrics::Curve>& curves, double sense) {
    const metrics::Curve* const curve = find_curve(curves, "fall");
    if (curve == nullptr || curve->rows() < 2) return {};
    Signal speeds{curve->columns.front(), curve->columns.back()};
    for (double& speed : speeds.value) speed *= sense;
    return speeds;
}

/// The time at which the sphere has fallen `way` diameters (or the last time), and the distance by then.
std::pair<double, double> follow(const Signal& fall, double way) {
    double gone = 0;
    for (std::size_t row = 1; row < fall.size(); ++row) {
        gone += (fall.time[row] - fall.time[row - 1]) * (fall.value[row] + fall.value[row - 1]) / 2;
        if (gone > way) return {fall.time[row - 1], gone};
    }
    return {fall.time.back(), gone};
}

/// The rows that count, and the right speeds at their times.
struct FallRows {
    Signal record;
    std::vector<double> right;
};

/// Leaves out the first steps and the last diameter of a vessel's fall, as the verdict does. Late rows are
/// averaged, so that a long steady fall does not outweigh its start.
FallRows rows_to_fit(const Signal& record, const Signal& right, bool is_closed) {
    constexpr double first_time = 0.5, earliest_time = 0.1, widest_bin = 1.02;
    double end = right.time.back();
    if (is_closed) {
        const double whole = follow(right, HUGE_VAL).second;
        end = std::min(end, follow(record, std::max(whole - 1, whole / 2)).first);
    }
    const double peak = metrics::largest_magnitude(right.value);
    FallRows rows;
    for (std::size_t row = 0; row < record.size() && record.time[row] <= end;) {
        const double start = record.time[row];
        double time = 0, speed = 0, expected = 0, count = 0;
        for (; row < record.size() && (count == 0 || record.time[row] <= std::min(end, widest_bin * start));
             ++row) {
            time += record.time[row], speed += record.value[row], ++count;
            expected += interpolate_smoothly(right, record.time[row]);
        }
        if (start < (expected / count < peak / 2 ? first_time : earliest_time)) continue;
        rows.record.time.push_back(time / count);
        rows.record.value.push_back(speed / count);
        rows.right.push_back(expected / count);
    }
    return rows;
}

/// `count` numbers from `centre` / `reach` to `centre` * `reach`, moved as a whole to lie within the bounds.
std::vector<double> nodes_around(double centre, double reach, int count, double least, double most) {
    const double first = std::clamp(centre / reach, least, most / (reach * reach));
    std::vector<double> nodes;
    nodes.reserve(count);
    for (int i = 0; i < count; ++i)
        nodes.push_back(std::clamp(first * std::pow(reach, 2.0 * i / (count - 1)), least, most));
    return nodes;
}

std::optional<FallFamily> family_of(const std::vector<Reference>& solutions) {
    std::vector<KnownFall> falls;
    for (const Reference& one : solutions) {
        const double ratio = one.set_up.density_ratio();
        falls.push_back({speeds_of(one.curves, ratio < 1 ? 1 : -1), one.set_up.inertia().value, ratio});
        if (std::ranges::count_if(falls.back().value, [](double speed) { return speed > 0; }) < 4) return {};
    }
    return falls.empty() ? std::nullopt : std::optional(FallFamily(falls));
}

/// Computes the falls around `centre` in the domain of `right`.
std::optional<FallFamily> family_around(const Free& centre, const SetUp& right, double end,
                                        const Criteria& criteria) {
    std::vector<SetUp> set_ups;
    for (const double galileo : nodes_around(centre.galileo, 1.8, 4, least_galileo, most_galileo)) {
        for (const double inertia : nodes_around(metrics::inertia_of(centre.density_ratio), 2.2, 4,
                                                 metrics::inertia_of(0.01), most_ratio)) {
            // At a ratio of 1 no sphere moves, although its fall has a limit there in these units.
            const double ratio = inertia - metrics::inertia_of(0);
            SetUp& one = set_ups.emplace_back(SetUp{Free{galileo, ratio == 1 ? 1.001 : ratio}, right.domain});
            if (one.domain->closed && (one.density_ratio() < 1) != (right.density_ratio() < 1))
                std::swap(one.domain->upstream, one.domain->downstream);
        }
    }
    // The slowest of them must get as far as the record does.
    return family_of(criteria.solve(set_ups, 4 * end));
}

std::vector<double> misfit_of(const FallRows& rows, const std::vector<double>& speeds, double peak) {
    std::vector<double> misfit = speeds;
    for (std::size_t i = 0; i < misfit.size(); ++i) misfit[i] = (speeds[i] - rows.right[i]) / peak;
    return misfit;
}

/// Nothing if the record matches, or if the falls cannot be had.
Diagnosis fit_fall(FallRows rows, const Reference& right, double floor, const Criteria& criteria,
                   const RunResult& run) {
    const Free sphere{right.set_up.inertia().value, right.set_up.density_ratio()};
    const double peak = metrics::largest_magnitude(rows.right), end = rows.record.time.back();
    const bool is_stored = right.set_up.domain->unbounded && sphere.density_ratio <= most_stored_ratio;
    std::optional<FallFamily> family =
        is_stored ? family_of(criteria.stored_falls()) : family_around(sphere, right.set_up, end, criteria);
    if (!family) return {};
    // The known falls are coarser than the reference, and their errors are nearly the same. They also
    // lack the slowing by a torque's Magnus force, of which the record may have more or less.
    const std::vector<double> known = FallFit().speeds(*family, sphere, rows.record.time);
    Signal record = rows.record;
    for (std::size_t i = 0; i < known.size(); ++i) {
        const double share = turning::share_of_slowing(run.curves, right.curves, record.time[i]);
        record.value[i] *= 1 + share * (known[i] / rows.right[i] - 1);
    }
    FallCauses causes = weigh_causes({*family, sphere, record, peak}, floor);
    if (causes.fits.empty()) return {};
    const auto excess = [&](const FallFit& fit) {
        const Free actual = fit.acts_as(sphere);
        // Below the solver's range, the speed is proportional to G.
        return family->excess(std::max(actual.galileo, least_galileo), actual.density_ratio);
    };
    // A large error needs new falls, computed around its first estimate. If they explain nothing, the
    // estimate of a wrong diameter is tried, since that lies furthest from the known falls.
    const std::array estimates{causes.fits.front(),
                               FallFitter{*family, sphere, record, peak}.alone(Input::diameter)};
    for (std::size_t i = 0; i < estimates.size() && !is_stored && (i == 0 || causes.is_unexplained); ++i) {
        if (excess(estimates[i]) <= most_exact_excess) continue;
        const double pace = std::max(1.0, estimates[i].pace());
        family = family_around(estimates[i].acts_as(sphere), right.set_up, pace * end, criteria);
        if (!family) return {};
        causes = weigh_causes({*family, sphere, record, peak}, floor);
        if (causes.fits.empty()) return {};
    }
    if (causes.is_unexplained || excess(causes.fits.front()) > most_excess) {
        return {.unexplained = causes.fits.front().rms,
                .sentence = run.verdict != Verdict::fail
                                ? ""
                                : "No wrong diameter, viscosity, mass, weight or clock explains this fall. "
                                  "Look at the plot of the fall, to see when it leaves the reference."};
    }
    // A fall that gains over a tenth in its second half is far from steady.
    const bool is_short = metrics::interpolate_smoothly({rows.record.time, rows.right}, end / 2) < 0.9 * peak;
    Diagnosis found = describe_causes(causes.fits, run, is_short && !right.set_up.domain->closed);
    const std::vector<double> fitted = causes.fits.front().speeds(*family, sphere, record.time);
    metrics::Curve& curve = found.curves.emplace_back(metrics::Curve{"fall", {"t", "u_pV"}});
    for (std::size_t i = 0; i < fitted.size(); ++i)
        curve.add_row({record.time[i], std::copysign(fitted[i], 1 - sphere.density_ratio)});
    // Walls that the user did not state slow the sphere much as a higher viscosity does, but not exactly so.
    const bool is_slow = rows.record.value.back() < (1 - least_part_of_walls) * rows.right.back();
    if (!run.set_up.domain && right.set_up.domain->unbounded && is_slow && !is_short &&
        found.unexplained > matching_fall / 2 && found.cause != "mass" && found.cause != "clock") {
        found.alternatives.emplace_back("domain");
        found.sentence += " A narrow domain slows a sphere too, so give yours with --domain.";
    }
    return found;
}

}  // namespace

Diagnosis Fall::diagnose(const Criteria& criteria, const RunResult& run) const {
    constexpr std::size_t fewest_rows = 6;
    const Reference* right = right_solution(criteria, run);
    if (right == nullptr || !right->set_up.domain || !criteria.solve || !run.has_settled() ||
        right->set_up.inertia().value > most_galileo)
        return {};
    const double sense = right->set_up.density_ratio() < 1 ? 1 : -1;
    const Signal record = speeds_of(run.curves, sense);
    if (record.size() == 0) return {};
    const std::optional<Reference> own = solve_in_own_domain(*right, record.time.back(), criteria, run);
    if (own) right = &*own;
    const Signal expected = speeds_of(right->curves, sense);
    if (expected.size() == 0) return {};
    const FallRows rows = rows_to_fit(record, expected, right->set_up.domain->closed);
    if (rows.record.size() < fewest_rows) return {};
    const double peak = metrics::largest_magnitude(rows.right);
    constexpr double motionless = 1e-4;  // Of the right speed. A viscosity 1000 times too high leaves more.
    if (metrics::largest_magnitude(rows.record.value) < motionless * peak)
        return {.sentence =
                    "Your sphere neither falls nor rises. Check that gravity acts, that the sphere is free, "
                    "and that the right column is read."};
    const double floor = std::fmax(matching_fall, right->uncertainty.get(fall::whole) / peak);
    const std::vector<double> misfit = misfit_of(rows, rows.record.value, peak);
    Diagnosis found;
    if (smooth_part(misfit) > floor) found = fit_fall(rows, *right, floor, criteria, run);
    const bool is_unexplained = found.cause.empty() && !std::isnan(found.unexplained);
    if (std::isnan(found.unexplained)) found.unexplained = metrics::root_mean_square(misfit);

    if (const Signal other = speeds_of(run.reference.curves, sense);
        right != &run.reference && other.size() > 0) {
        std::vector<double> elsewhere;
        for (const double time : rows.record.time)
            elsewhere.push_back(interpolate_smoothly(other, std::min(time, other.time.back())));
        const double part = smooth_part(misfit_of(rows, elsewhere, peak));
        const double whole = smooth_part(misfit_of({{}, elsewhere}, rows.record.value, peak));
        if (std::min(part, whole) > floor && !is_unexplained &&
            (!found.cause.empty() || smooth_part(misfit) <= 2 * floor))
            blame_domain(part / (part + smooth_part(misfit)), run, found);
    }
    name_own_domain(*right, criteria, run, found);
    for (const Check& check : run.checks) {
        if (!found.cause.empty() && check.group == metrics::Group::accuracy &&
            check.quantity->needs == metrics::Data::none)
            found.explains.push_back(check.quantity);
    }
    return found;
}

}  // namespace spherebench::harness
