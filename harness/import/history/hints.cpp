#include "spherebench/harness/import/history/hints.hpp"

#include <algorithm>

#include "spherebench/harness/import/history/remedy.hpp"
#include "spherebench/support/error.hpp"

namespace spherebench::harness {
namespace {

using namespace hinting;
using metrics::Vec3;

/// The mean over one of eight parts of the rows.
Vec3 mean_of_eighth(const std::vector<Vec3>& column, std::size_t part) {
    const std::size_t first = part * column.size() / 8;
    const std::size_t end = (part + 1) * column.size() / 8;
    Vec3 sum;
    for (std::size_t row = first; row < end; ++row) sum = sum + column[row];
    return 1 / static_cast<double>(end - first) * sum;
}

/// The velocity in the fastest eighth of the record, which a landing does not change.
Vec3 full_velocity(const metrics::History& rows) {
    if (rows.size() < 8) return {NAN, NAN, NAN};
    Vec3 fastest;
    for (std::size_t part = 0; part < 8; ++part) {
        const Vec3 mean = mean_of_eighth(rows.velocity, part);
        if (!(norm(mean) <= norm(fastest))) fastest = mean;
        if (!is_finite(fastest)) break;
    }
    return fastest;
}

/// Without rows if the sample cannot be read in this way.
metrics::History try_on_fall(Recording sample, const UsualFall& usual, const Remedy& first,
                             const Remedy& second = {}) {
    first.apply(sample);
    second.apply(sample);
    try {
        return convert_motion(sample, usual.galileo, usual.density_ratio).history;
    } catch (const InputError&) {
        return {};
    }
}

/// The `--up` with which the sphere moves the right way; no flag if it does so already, or with none.
Remedy find_axis(const Recording& sample, const UsualFall& usual, const Remedy& units) {
    constexpr double straight =
        0.95;  // The cosine of the angle to the vertical, which no case's path exceeds.
    const std::string& given = sample.options.up;
    for (const std::string& axis : std::vector<std::string>{given, "x", "y", "z", "-x", "-y", "-z"}) {
        const bool is_same_axis = axis.back() == given.back();
        if (!is_same_axis && !sample.map.has_sideways()) continue;
        const Remedy remedy{
            axis.starts_with('-') ? fmt::format("{} points down", axis.back()) : axis + " points up",
            up_flag(axis), [axis](Recording& r) { r.options.up = axis; }};
        const Vec3 velocity = full_velocity(try_on_fall(sample, usual, remedy, units));
        if ((usual.density_ratio < 1 ? velocity.z : -velocity.z) > straight * norm(velocity))
            return axis == given ? Remedy() : remedy;
    }
    return {};
}

Remedy with_scales(std::string condition, double diameter, double gravity, std::optional<double> viscosity) {
    return {std::move(condition),
            fmt::format("give --diameter {:.6g} --gravity {:.6g}{}", diameter, gravity,
                        viscosity ? fmt::format(" --viscosity {:.6g}", *viscosity) : ""),
            [=](Recording& r) {
                r.options.diameter = diameter, r.options.gravity = gravity, r.options.viscosity = viscosity;
            }};
}

/// The usual mistakes of units and frames, the likelier ones first.
std::vector<Remedy> other_units(const Recording& sample, const Frame& frame, const UsualFall& usual) {
    const ImportOptions& options = sample.options;
    std::vector<Remedy> all;
    if (frame.inflow != 0) {
        all.push_back({"the velocities are relative to the fluid already", "leave out --inflow",
                       [](Recording& r) { r.options.inflow.reset(); }});
    }
    if (frame.dimensional) {
        all.push_back(
            {"the file is in the paper's units already", "leave out --diameter, --gravity and --viscosity",
             [](Recording& r) { r.options.diameter = r.options.gravity = r.options.viscosity = {}; }});
    }
    all.push_back(with_scales("the file is in units of sqrt(g d) and sqrt(d/g)", 1, 1, {}));
    // The tank of ten Cate et al. has one size, so its scales can be tried without any flag.
    constexpr double tank_diameter = 0.015, earths_gravity = 9.81;
    if (!frame.dimensional && !usual.is_closed) return all;
    const double diameter = frame.dimensional ? frame.length : tank_diameter;
    const double gravity = frame.dimensional
                               ? std::pow(frame.speed, 2) / diameter / std::abs(usual.density_ratio - 1)
                               : earths_gravity;
    for (const auto& [unit, metres] :
         {std::pair{"metres", 1.0}, {"centimetres", 1e-2}, {"millimetres", 1e-3}}) {
        // The flags are in the unit of length in which their gravity is the Earth's.
        const double factor = std::pow(10, std::round(std::log10(earths_gravity / gravity))) / metres;
        if (relative_error(gravity * factor * metres, earths_gravity) > close) break;
        std::optional<double> viscosity = options.viscosity;
        if (viscosity) *viscosity *= factor * factor;
        all.push_back(with_scales(fmt::format("the file is in {} and seconds", unit), diameter * factor,
                                  gravity * factor, viscosity));
    }
    if (sample.map.main() == role::position && !options.time_step) {
        all.push_back({"the times are in milliseconds", "give --time-step 0.001",
                       [](Recording& r) { r.options.time_step = 1e-3; }});
    }
    return all;
}

/// A sphere that is released in a stream moves with it at first.
Remedy inflow_of_first_row(const Recording& sample, const Converted& converted) {
    const double inflow = converted.history.velocity.front().z * converted.frame.speed;
    if (sample.options.inflow || !(inflow > 0)) return {};
    return {"the fluid rises as fast as the sphere does in the first row",
            fmt::format("give --inflow {:.6g}", inflow), [=](Recording& r) { r.options.inflow = inflow; }};
}

/// The flags that bring the speed to the usual one, as a sentence. Empty if none does.
std::string find_flags(const Recording& sample, const Converted& converted, const UsualFall& usual) {
    const double now = relative_error(full_velocity(converted.history).z, usual.u_pV);
    std::vector<Remedy> all = other_units(sample, converted.frame, usual);
    all.insert(all.begin(), Remedy());
    if (!usual.is_closed) all.push_back(inflow_of_first_row(sample, converted));
    std::string best;
    double least = now / 3;
    for (const Remedy& units : all) {
        const Remedy axis = find_axis(sample, usual, units);
        const double error =
            relative_error(full_velocity(try_on_fall(sample, usual, axis, units)).z, usual.u_pV);
        if (!(error < (units.flags.empty() ? far : close) && error < least)) continue;
        if (axis.flags.empty() && units.flags.empty()) continue;
        best = sentence_of(axis, units);
        // A later, less likely reading must be clearly better.
        least = error < close ? 0 : error / 3;
    }
    return best;
}

/// What may be wrong where no flag could be tried, since it needs a number that only the user has.
std::string name_missing_flags(const Recording& sample, const Converted& converted, const UsualFall& usual) {
    const Frame& frame = converted.frame;
    const Vec3 velocity = full_velocity(converted.history);
    std::string text;
    const Remedy axis = find_axis(sample, usual, {});
    if (!frame.dimensional) {
        if (!axis.flags.empty()) text += sentence_of(axis);
        text +=
            " If the file is in SI, lattice or other units, give --diameter, --gravity, --viscosity and "
            "--density-ratio.";
    } else if (const double ratio = norm(velocity) / std::abs(usual.u_pV); ratio > 2 || ratio < 0.5) {
        text += fmt::format(
            " Its speed is {:.2g} times the expected one, so check that --diameter, --gravity and "
            "--viscosity are in the file's units.",
            ratio);
    }
    // An inflow that holds a sphere up takes most of its speed away.
    const double late = mean_of_eighth(converted.history.velocity, 7).z;
    if (!usual.is_closed && frame.inflow == 0 && std::abs(late) < std::abs(usual.u_pV) / 2)
        text += " If the sphere is held up by an inflow, give the speed of that with --inflow.";
    return text;
}

std::string explain_speed(const Recording& sample, const Converted& converted, const UsualFall& usual) {
    const metrics::History& rows = converted.history;
    const Vec3 full = full_velocity(rows);
    if (!is_finite(full)) return "";
    if (std::isnan(usual.u_pV)) {
        const Remedy axis = find_axis(sample, usual, {});
        if (axis.flags.empty()) return "";
        return fmt::format("The sphere does not {} along {}.{}", usual.density_ratio < 1 ? "rise" : "fall",
                           sample.options.up, sentence_of(axis));
    }
    const double last = mean_of_eighth(rows.velocity, 7).z;
    // A sphere that starts from rest needs a few time units to get near its speed.
    const bool accelerates = rows.span().length() < 10 && last < 0 && last > usual.u_pV &&
                             last < 1.02 * mean_of_eighth(rows.velocity, 6).z;
    // If it fell at the right speed for a while, and then stopped or blew up, the options are right.
    std::size_t near_parts = 0;
    for (std::size_t part = 1; part < 8; ++part)
        near_parts += relative_error(mean_of_eighth(rows.velocity, part).z, usual.u_pV) < close ? 1 : 0;
    if (relative_error(full.z, usual.u_pV) < close || near_parts > 2) return "";
    const std::string seen = fmt::format("The sphere reaches u_pV = {:.3g}, where about {:.3g} is expected.",
                                         full.z + 0.0, usual.u_pV);
    if (const std::string flags = find_flags(sample, converted, usual); !flags.empty()) return seen + flags;
    if (accelerates || relative_error(full.z, usual.u_pV) < far) return "";
    return seen + name_missing_flags(sample, converted, usual);
}

/// A sphere that starts from rest gains half of its speed within a few time units.
std::string explain_slow_start(const Recording& sample, const Converted& converted) {
    constexpr double slowest_start = 100, milliseconds = 1000;
    if (!converted.frame.dimensional || sample.options.time_step ||
        !sample.map.columns[role::time].unit.empty())
        return "";
    const metrics::History& rows = converted.history;
    const double full = norm(full_velocity(rows));
    const auto time_of = [&](double share) {
        const auto row = std::ranges::find_if(rows.velocity, [&](Vec3 v) { return norm(v) > share * full; });
        return row == rows.velocity.end() ? NAN
                                          : rows.time[static_cast<std::size_t>(row - rows.velocity.begin())];
    };
    const double start = time_of(0.6) - time_of(0.1);
    if (!(start > slowest_start && start < slowest_start * milliseconds / 10)) return "";
    return fmt::format(
        "The sphere takes {:.0f} time units to gain half of its speed, where a few are expected. If the "
        "times are in milliseconds, give --time-step 0.001.",
        start);
}

}  // namespace

Recording sample_of(const Recording& recording) {
    constexpr std::size_t most_rows = 400;
    Recording sample{.name = recording.name,
                     .map = recording.map,
                     .options = recording.options,
                     .format = recording.format,
                     .basis = recording.basis,
                     .is_from_openfoam = recording.is_from_openfoam,
                     .has_force_on_fluid = recording.has_force_on_fluid};
    const RawRows& rows = recording.rows;
    const std::size_t stride = 1 + rows.size() / most_rows;
    for (std::size_t row = (rows.size() - 1) % stride; row < rows.size(); row += stride) {
        sample.rows.time.push_back(rows.time[row]);
        for (const auto column : {&RawRows::main, &RawRows::spin, &RawRows::position}) {
            if (!(rows.*column).empty()) (sample.rows.*column).push_back((rows.*column)[row]);
        }
    }
    return sample;
}

std::vector<std::string> suggest_options(const Recording& sample, const Converted& converted,
                                         const UsualFall& usual) {
    const metrics::History& rows = converted.history;
    if (rows.size() < 8) return {};
    std::vector<std::string> hints;
    if (std::string hint = explain_speed(sample, converted, usual); !hint.empty())
        hints.push_back(std::move(hint));
    // Scales that give a wrong speed also give a wrong time.
    if (std::string hint = hints.empty() ? explain_slow_start(sample, converted) : ""; !hint.empty())
        hints.push_back(std::move(hint));
    if (std::isnan(usual.u_pV)) return hints;

    const double spin = rows.spin.empty() || !hints.empty() ? 0 : horizontal(mean_of_eighth(rows.spin, 7));
    for (const auto& [unit, name] : {std::pair{"deg", "degrees"}, {"rpm", "revolutions a minute"}}) {
        if (!(relative_error(spin, usual.omega_pH) > 1)) break;
        const auto apply = [word = unit](Recording& r) { r.options.spin_unit = word; };
        const std::vector<Vec3> spins = try_on_fall(sample, usual, {.apply = apply}).spin;
        if (spins.size() < 8 || !(relative_error(horizontal(mean_of_eighth(spins, 7)), usual.omega_pH) < far))
            continue;
        hints.push_back(
            fmt::format("The spin is {:.3g}, where about {:.3g} is expected. If it is in {}, give "
                        "--spin-unit {}.",
                        spin, usual.omega_pH, name, unit));
    }

    const auto is_whole = [](double time) { return time == std::round(time); };
    if (!sample.options.time_step && rows.span().length() > 1e4 &&
        std::ranges::all_of(sample.rows.time, is_whole)) {
        hints.push_back(fmt::format(
            "The times are whole numbers, and span {:.3g} of the paper's units. If they count steps, give "
            "--time-step.",
            rows.span().length()));
    }
    return hints;
}

std::optional<std::string> suggest_joining(const metrics::History& first, const metrics::History& second) {
    if (first.size() < 3 && second.size() < 3)
        throw InputError("each path holds only one or two rows, too few for a realization");
    const double ours = norm(first.main().back());
    const double theirs = norm(second.main().back());
    // Steps of different lengths put the first rows at slightly different times.
    const bool beside = std::abs(first.span().start - second.span().start) < 1;
    if (beside && !(ours > 3 * theirs || theirs > 3 * ours)) return std::nullopt;
    return fmt::format(
        "The paths are taken for realizations, but {}. If they are parts of one history, give --join.",
        beside ? "their speeds are far apart" : "they start at different times");
}

}  // namespace spherebench::harness
