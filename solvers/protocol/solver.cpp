#include "spherebench/protocol/solver.hpp"

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <chrono>
#include <cmath>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <numbers>

#include "spherebench/protocol/history_writer.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/memory.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::protocol {
namespace {

constexpr double row_interval = 0.025;
constexpr double round_off = 1e-9;

std::atomic<int> stop_signal = 0;

/// What a run has written and spent so far, over all its legs.
struct Progress {
    double row_time = 0;
    double history_bytes = 0;
    double steps = 0;
    double seconds = 0;
    double processor_seconds = 0;
};

/// One leg of a run: the solver's steps and everything that is written between them.
class Leg {
public:
    Leg(Solver& solver, const Request& request, const Path& folder)
        : solver_(solver),
          request_(request),
          folder_(folder),
          progress_(restore()),
          history_(folder / history_name, static_cast<std::uint64_t>(progress_.history_bytes),
                   request.is_fixed()) {
        if (progress_.history_bytes == 0) history_.append(solver_.time(), solver_.sphere());
        while (snapshot_due() && progress_.steps > 0 && exists(folder_ / snapshot_name(next_snapshot_))) {
            ++next_snapshot_;
        }
        if (next_snapshot_ > 0 && next_snapshot_ == request.snapshot_times.size()) {
            // The checkpoint is later than the last snapshot, which therefore counts as this leg's work.
            std::error_code ignored;
            last_write_time(folder_ / snapshot_name(next_snapshot_ - 1),
                            std::filesystem::file_time_type::clock::now(), ignored);
        }
        write_snapshots();
    }

    bool finished() const { return progress_.row_time >= request_.duration - round_off; }

    void step() {
        solver_.step();
        ++progress_.steps;
        const double time = solver_.time();
        const SphereState sphere = solver_.sphere();
        require_bounded(time, sphere);
        const auto row = [](double t) { return std::floor((t + round_off) / row_interval); };
        if (row(time) > row(progress_.row_time)) {
            history_.append(time, sphere);
            progress_.row_time = time;
        }
        write_snapshots();
    }

    double seconds_since_checkpoint() const {
        return std::chrono::duration<double>(std::chrono::steady_clock::now() - saved_at_).count();
    }

    void write_checkpoint() {
        progress_.seconds += seconds_since_checkpoint();
        progress_.processor_seconds += static_cast<double>(std::clock() - clock_at_) / CLOCKS_PER_SEC;
        Hdf5Writer file(folder_ / checkpoint_name);
        file.attribute("run_row_time", progress_.row_time);
        file.attribute("run_history_bytes", static_cast<double>(history_.sync()));
        file.attribute("run_steps", progress_.steps);
        file.attribute("run_seconds", progress_.seconds);
        file.attribute("run_processor_seconds", progress_.processor_seconds);
        solver_.save(file);
        file.commit();
        Json::object({{"steps", progress_.steps},
                      {"cells", solver_.cells()},
                      {"seconds", progress_.seconds},
                      {"processor_seconds", progress_.processor_seconds}})
            .write(folder_ / cost_name);
        saved_at_ = std::chrono::steady_clock::now();
        clock_at_ = std::clock();
    }

private:
    Progress restore() {
        if (!request_.resume || !exists(folder_ / checkpoint_name)) return {};
        const Hdf5Reader file(folder_ / checkpoint_name);
        solver_.load(file);
        fmt::print("resumed at t = {:.6g}\n", solver_.time());
        return {file.number("run_row_time"), file.number("run_history_bytes"), file.number("run_steps"),
                file.number("run_seconds"), file.number("run_processor_seconds")};
    }

    void require_bounded(double time, const SphereState& sphere) const {
        constexpr double speed = 100;  // No sphere is faster than about 4 in these units.
        const double force = speed * (1 + 3 * std::numbers::pi / request_.galileo);  // With Stokes' drag.
        for (const auto& [vector, bound] : {std::pair(sphere.velocity, speed), std::pair(sphere.spin, speed),
                                            std::pair(sphere.force.value_or(Vector{}), force)}) {
            if (!(std::hypot(vector[0], vector[1], vector[2]) < bound) || !std::isfinite(time)) {
                throw std::runtime_error(
                    fmt::format("the solution diverged at t = {:.6g}. Lower cfl for a smaller time step, or "
                                "raise the resolution",
                                time));
            }
        }
    }

    bool snapshot_due() const {
        return next_snapshot_ < request_.snapshot_times.size() &&
               request_.snapshot_times[next_snapshot_] <= solver_.time() + round_off;
    }

    void write_snapshots() {
        for (; snapshot_due(); ++next_snapshot_) {
            Hdf5Writer file(folder_ / snapshot_name(next_snapshot_));
            solver_.write_snapshot(file);
            file.commit();
        }
    }

    Solver& solver_;
    const Request& request_;
    Path folder_;
    Progress progress_;
    HistoryWriter history_;
    std::size_t next_snapshot_ = 0;
    std::chrono::steady_clock::time_point saved_at_ = std::chrono::steady_clock::now();
    std::clock_t clock_at_ = std::clock();
};

double checkpoint_interval() {
    const char* const text = std::getenv("SPHEREBENCH_CHECKPOINT_SECONDS");
    if (text == nullptr) return 300;
    const std::optional<double> seconds = parse_number(text);
    if (!seconds || !(*seconds >= 0)) {
        throw InputError("SPHEREBENCH_CHECKPOINT_SECONDS is \"{}\". Set it to a number of seconds", text);
    }
    return *seconds;
}

}  // namespace

bool run_request(Solver& solver, const Request& request, const Path& folder,
                 const std::function<bool()>& stop) {
    const double interval = checkpoint_interval();
    Leg leg(solver, request, folder);
    while (!leg.finished() && !stop()) {
        leg.step();
        if (leg.seconds_since_checkpoint() > interval) leg.write_checkpoint();
    }
    leg.write_checkpoint();
    return leg.finished();
}

int solver_main(int argc, const char* const* argv, const Program& program) {
    std::setvbuf(stdout, nullptr, _IOLBF, 0);
    const MemoryGuard guard;
    try {
        const bool validate_only = argc == 3 && std::string_view(argv[1]) == "--validate";
        if ((argc != 2 && !validate_only) || argv[argc - 1][0] == '-') {
            throw InputError("usage: {} [--validate] request.json", argv[0]);
        }
        const Path file = std::filesystem::absolute(argv[argc - 1]);
        const Request request = read_request(file);
        if (program.validate) program.validate(request);
        if (validate_only) return 0;

        // A limit on file size then gives an error that names the file.
        std::signal(SIGXFSZ, SIG_IGN);
        if (program.run) {
            program.run(request, file.parent_path());
            return 0;
        }
        for (const int number : {SIGTERM, SIGINT})
            std::signal(number, [](int caught) { stop_signal = caught; });
        const std::unique_ptr<Solver> solver = program.create(request, file.parent_path());
        const bool finished =
            run_request(*solver, request, file.parent_path(), [] { return stop_signal != 0; });
        fmt::print("{} at t = {:.6g}\n", finished ? "finished" : "stopped with a checkpoint", solver->time());
        return finished ? 0 : 128 + stop_signal;
    } catch (const std::exception& error) {
        // HDF5 reports a failed allocation only through errno.
        const bool memory = is_lack_of_memory(error) || errno == ENOMEM;
        if (dynamic_cast<const std::bad_alloc*>(&error) == nullptr) fmt::print(stderr, "{}\n", error.what());
        if (memory) fmt::print(stderr, "{}\n", describe_lack_of_memory());
        return memory || dynamic_cast<const InputError*>(&error) != nullptr ? 2 : 3;
    }
}

}  // namespace spherebench::protocol
