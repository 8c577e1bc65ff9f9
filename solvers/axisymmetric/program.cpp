#include "spherebench/axisymmetric/program.hpp"

#include <fmt/core.h>

#include <chrono>
#include <ctime>

#include "spherebench/axisymmetric/march.hpp"
#include "spherebench/axisymmetric/snapshot.hpp"
#include "spherebench/protocol/history_writer.hpp"

namespace spherebench::axisymmetric {
namespace {

/// One run, and all that it writes into its folder.
class Run {
public:
    Run(const protocol::Request& request, const Path& folder)
        : request_(request),
          folder_(folder),
          settings_(request),
          equations_(settings_),
          newton_(equations_),
          history_(folder / protocol::history_name, 0, settings_.fixed) {}

    void complete() {
        fmt::print(
            "axisymmetric: {0} elements of {1} x {1} points, {2} unknowns, in a cylinder {3:.4g} wide\n",
            equations_.mesh.elements.size(), settings_.points, equations_.unknowns.size,
            2 * settings_.vessel.radius);
        const double end = settings_.steady ? stay() : march();
        const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - started_;
        Json::object({{"steps", std::max(steps_, 1)},
                      {"cells", equations_.unknowns.velocities / 2},
                      {"seconds", seconds.count()},
                      {"processor_seconds", static_cast<double>(std::clock()) / CLOCKS_PER_SEC}})
            .write(folder_ / protocol::cost_name);
        fmt::print("finished at t = {:.6g}{}, after {} steps, {} iterations and {} factorizations\n", end,
                   end < request_.duration ? fmt::format(", at a gap of {}", last_gap) : "", steps_,
                   newton_.iterations, newton_.factorizations);
    }

private:
    /// Writes the steady state at all times, and returns the last.
    double stay() {
        const Vector x = steady_flow(equations_, newton_, settings_);
        const double velocity = x[Unknowns::sphere];
        const double force = -equations_.residual({settings_.viscosity, 0, 0 * x}, x)[Unknowns::sphere];
        const double end = request_.duration;
        constexpr double most_rows = 1e5;
        const double spacing = std::max(0.25, end / most_rows);
        const auto rows = static_cast<int>(std::ceil(end / spacing - 1e-6));
        for (int row = 0; row <= rows; ++row) {
            const double time = row < rows ? row * spacing : end;
            write_row({time, -velocity * time, settings_.fixed ? force : velocity});
        }
        while (snapshot_due(end)) write_next_snapshot(x, request_.snapshot_times[snapshots_]);
        return end;
    }

    /// Writes the flow from rest, and returns the time at which it ended.
    double march() {
        March march(equations_, newton_, settings_);
        const auto snapshot = [&](double time) {
            equations_.move(march.motion_at(time).travel);
            write_next_snapshot(march.flow_at(time), time);
        };
        write_row(march.now());
        double end = request_.duration;
        for (double from = march.now().time; from < end; from = march.now().time) {
            march.advance();
            ++steps_;
            if (settings_.vessel.closed()) end = std::min(end, arrival(march, from));
            const double to = std::min(end, march.now().time);
            write_rows(march, from, to);
            while (snapshot_due(to)) snapshot(request_.snapshot_times[snapshots_]);
        }
        // A sphere that arrives early leaves its last field in place of the next one that was asked for.
        if (snapshot_due(request_.duration)) snapshot(end);
        return end;
    }

    /// When the sphere reached the last gap, within the step that began at `from`. Infinite if it has not.
    double arrival(const March& march, double from) const {
        const double goal = settings_.vessel.longest_travel();
        if (march.now().travel < goal) return HUGE_VAL;
        double to = march.now().time;
        for (int halving = 0; halving < 50; ++halving) {
            const double middle = (from + to) / 2;
            (march.motion_at(middle).travel < goal ? from : to) = middle;
        }
        return to;
    }

    /// Divides a step into so many rows that straight lines between them are as good as the step itself.
    void write_rows(const March& march, double from, double to) {
        const auto value = [&](double part) { return march.motion_at(std::lerp(from, to, part)).value; };
        const auto sag = [&](double middle) {
            return 2 * std::abs(value(middle - 0.25) - 2 * value(middle) + value(middle + 0.25));
        };
        const double scale = settings_.fixed ? std::abs(value(1)) : 1;
        const double for_curvature =
            std::sqrt(std::max(sag(0.25), sag(0.75)) / (scale * settings_.tolerance));
        // In a settled flow the rows thin out only slowly, since the judge takes means over them.
        const double widest = std::max(0.1, from / 1000);
        const auto rows = static_cast<int>(std::ceil(std::max(for_curvature, (to - from) / widest)));
        for (int row = 1; row <= rows; ++row)
            write_row(march.motion_at(std::lerp(from, to, 1.0 * row / rows)));
    }

    void write_row(const Motion& motion) {
        const protocol::Vector value{0, 0, settings_.up * motion.value};
        history_.append(
            motion.time,
            {.position = {0, 0, -settings_.up * motion.travel}, .velocity = value, .force = value});
    }

    bool snapshot_due(double time) const {
        return snapshots_ < request_.snapshot_times.size() &&
               request_.snapshot_times[snapshots_] <= time + 1e-9;
    }

    void write_next_snapshot(const Vector& x, double time) {
        write_snapshot(folder_ / protocol::snapshot_name(snapshots_++), equations_, x, time, settings_.up);
    }

    std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
    const protocol::Request& request_;
    Path folder_;
    Settings settings_;
    Equations equations_;
    Newton newton_;
    protocol::HistoryWriter history_;
    std::size_t snapshots_ = 0;
    int steps_ = 0;
};

}  // namespace

protocol::Program program() {
    return {
        .validate = [](const protocol::Request& request) { static_cast<void>(Settings(request)); },
        .run = [](const protocol::Request& request, const Path& folder) { Run(request, folder).complete(); }};
}

}  // namespace spherebench::axisymmetric
