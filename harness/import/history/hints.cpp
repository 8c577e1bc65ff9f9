#include "spherebench/harness/import/history/hints.hpp"

#include <algorithm>

#include "spherebench/support/error.hpp"

namespace spherebench::harness {
namespace {

using metrics::Vec3;

/// Further from the reference than any solver is, however coarse.
constexpr double far = 0.3;

bool is_near(double value, double expected) {
    return std::abs(value - expected) < far * std::abs(expected);
}

/// The mean over one of eight parts of the rows.
Vec3 mean_of_eighth(const std::vector<Vec3>& column, std::size_t part) {
    const std::size_t first = part * column.size() / 8;
    const std::size_t end = (part + 1) * column.size() / 8;
    Vec3 sum;
    for (std::size_t row = first; row < end; ++row) sum = sum + column[row];
    return 1 / static_cast<double>(end - first) * sum;
}

/// The `--up` for which the sphere would fall along its fastest axis; empty if none stands out.
std::string falling_axis(Vec3 in_code) {
    for (int axis = 0; axis < 3; ++axis) {
        if (std::abs(in_code[axis]) > 0.95 * norm(in_code))
            return fmt::format("{}{}", in_code[axis] > 0 ? "-" : "", "xyz"[axis]);
    }
    return "";
}

std::vector<std::string> explain_speed(Vec3 velocity, double expected, const Recording& recording,
                                       const Frame& frame) {
    std::vector<std::string> causes;
    const std::string axis = falling_axis(frame.in_code(velocity));
    const bool right_size = is_near(norm(velocity), std::abs(expected));
    const bool upright = axis == recording.options.up;
    if (!axis.empty() && !upright && (right_size || !frame.dimensional))
        causes.push_back(fmt::format("If it falls and another axis is up, give --up {}.", axis));
    if (!causes.empty() && right_size) return causes;

    if (frame.inflow != 0 && is_near(velocity.z + frame.inflow, expected))
        return {"If the velocities are relative to the fluid already, leave out --inflow."};
    const double decade = std::pow(10, std::round(std::log10(velocity.z / expected)));
    if (!frame.dimensional) {
        causes.emplace_back(
            "If the file is in SI, lattice or other units, give --diameter, --gravity, --viscosity and "
            "--density-ratio.");
    } else if (upright && is_near(velocity.z, expected * decade)) {
        causes.push_back(
            fmt::format("That is about {:g} times as much: check that --diameter, --gravity and --viscosity "
                        "are in the file's "
                        "units.",
                        decade));
    }
    if (frame.dimensional && is_near(velocity.z * frame.speed, expected)) {
        causes.emplace_back(
            "If the file is in the paper's units already, leave out --diameter, --gravity and --viscosity.");
    }
    // An inflow that holds a sphere up takes most of its speed. None is missing if one is known.
    if (frame.inflow == 0 && std::abs(velocity.z) < std::abs(expected) / 2)
        causes.emplace_back("If the sphere is held up by an inflow, give the speed of that with --inflow.");
    return causes;
}

}  // namespace

std::vector<std::string> suggest_options(const Recording& recording, const Converted& converted, double u_pV,
                                         double omega_pH) {
    const metrics::History& rows = converted.history;
    const Frame& frame = converted.frame;
    if (rows.size() < 8 || std::isnan(u_pV)) return {};
    std::vector<std::string> hints;

    const Vec3 last = mean_of_eighth(rows.velocity, 7);
    // A sphere that starts from rest needs a few time units to get near its speed.
    const bool accelerates = rows.span().length() < 10 && last.z < 0 && last.z > u_pV &&
                             last.z < 1.02 * mean_of_eighth(rows.velocity, 6).z;
    // If it fell at the right speed for a while, the options are right.
    bool was_near = false;
    for (std::size_t part = 1; part < 8; ++part)
        was_near = was_near || is_near(mean_of_eighth(rows.velocity, part).z, u_pV);
    const bool stopped = was_near && norm(last) < std::abs(u_pV);
    if (!is_near(last.z, u_pV) && is_finite(last) && !accelerates && !stopped) {
        std::string hint =
            fmt::format("The sphere ends at u_pV = {:.3g}, where about {:.3g} is expected.", last.z, u_pV);
        for (const std::string& cause : explain_speed(last, u_pV, recording, frame)) hint += " " + cause;
        hints.push_back(hint);
    }

    const double spin = rows.spin.empty() ? 0 : horizontal(mean_of_eighth(rows.spin, 7));
    if (is_near(last.z, u_pV) && spin > 30 * omega_pH && spin < 100 * omega_pH)
        hints.emplace_back("The spin is far too large. If it is in degrees, give --spin-unit deg.");

    const auto is_whole = [&](double time) {
        return std::abs(std::remainder(time * frame.time(), 1)) < 1e-6;
    };
    if (!recording.options.time_step && rows.span().length() > 1e4 &&
        std::all_of(rows.time.begin(), rows.time.end(), is_whole)) {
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
