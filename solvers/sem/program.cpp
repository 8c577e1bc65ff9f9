#include "spherebench/sem/program.hpp"

#include <numbers>

#include "spherebench/protocol/kick.hpp"
#include "spherebench/protocol/snapshot.hpp"
#include "spherebench/sem/damper.hpp"
#include "spherebench/sem/range.hpp"
#include "spherebench/sem/refine.hpp"
#include "spherebench/sem/scheme.hpp"
#include "spherebench/sem/settings.hpp"
#include "spherebench/sem/storage.hpp"
#include "spherebench/support/error.hpp"

namespace spherebench::sem {
namespace {

/// The flow in one phase of a run.
struct Level {
    Level(const Settings& settings, const Phase& phase, int threads)
        : grid(settings.domain, phase.points, settings.modes, threads), flow(grid, phase.flow) {}

    Discretization grid;
    Flow flow;
};

/// A sphere released from rest, or driven as a fixed one is. It always falls here: a rising one is reported
/// as the mirror image.
class Settling : public protocol::Solver {
public:
    explicit Settling(const protocol::Request& request)
        : settings_(request),
          first_settings_(request, Rules::first),
          threads_(request.threads),
          kick_(request),
          up_(request.is_fixed() || request.density_ratio > 1 ? 1 : -1),
          torque_{up_ * request.torque[0], up_ * request.torque[1], request.torque[2]} {
        if (request.is_fixed()) force_.emplace();
        enter(0);
    }

    void step() override {
        if (time() > settings_.phases[phase_].end - time_step() / 2) take_next_phase();
        constexpr double volume = std::numbers::pi / 6;
        const double weight = scheme::onset(steps_++);
        if (force_) {
            const auto [u, v, w] = kick_.held_velocity(time());
            const Freedoms load = level_->flow.drive({u, v, w}, stages_);
            force_ = {load[0], load[1], load[2]};
        } else {
            const protocol::Vector push = sideways_force();
            level_->flow.advance({volume * push[0], volume * push[1], -volume * weight, weight * torque_[0],
                                  weight * torque_[1], weight * torque_[2]},
                                 stages_);
        }
        const FlowState& state = level_->flow.state;
        for (int i = 0; i < 3; ++i)
            position_[i] += time_step() * (state.motion[i] - state.change.motion[0][i] / 2);
    }

    double time() const override { return static_cast<double>(steps_) * time_step(); }

    protocol::SphereState sphere() const override {
        const Freedoms& motion = level_->flow.state.motion;
        return {{position_[0], position_[1], up_ * position_[2]},
                {motion[0], motion[1], up_ * motion[2]},
                {up_ * motion[3], up_ * motion[4], motion[5]},
                force_};
    }

    std::size_t cells() const override {
        return level_->grid.velocity.points.size() * (2 * level_->grid.velocity.modes - 1);
    }

    void write_snapshot(Hdf5Writer& file) const override {
        protocol::write_header(file, {.kind = "spectral",
                                      .time = time(),
                                      .particle_velocity = sphere().velocity,
                                      .sharp_interface = true});
        write_fields(file, level_->grid, level_->flow.state, up_);
    }

    void save(Hdf5Writer& checkpoint) const override {
        checkpoint.attribute("steps", static_cast<double>(steps_));
        checkpoint.attribute("phase", static_cast<double>(phase_));
        checkpoint.attribute("time_step", time_step());
        checkpoint.attribute("damper", damper_.mean);
        checkpoint.attribute("position", position_);
        save_state(checkpoint, level_->grid, level_->flow.state);
    }

    void load(const Hdf5Reader& checkpoint) override {
        const double phase = checkpoint.has_attribute("phase") ? checkpoint.number("phase") : 0;
        if (phase > 0 && phase < static_cast<double>(settings_.phases.size()))
            enter(static_cast<std::size_t>(phase));
        if (checkpoint.number("time_step") != time_step()) {
            // The two sets of rules have different time steps wherever they differ, so the step tells them
            // apart.
            settings_ = first_settings_;
            enter(phase_);
        }
        if (checkpoint.number("time_step") != time_step()) {
            throw InputError(
                "{}: was written with another time step. Resume with the settings that wrote it, or start "
                "the run again",
                checkpoint.path().string());
        }
        steps_ = static_cast<long>(checkpoint.number("steps"));
        position_ = protocol::read_vector(checkpoint, "position");
        if (checkpoint.has_attribute("damper")) damper_.mean = protocol::read_vector(checkpoint, "damper");
        load_state(checkpoint, level_->grid, level_->flow.state);
    }

private:
    double time_step() const { return settings_.phases[phase_].flow.time_step; }

    protocol::Vector sideways_force() {
        protocol::Vector force = kick_.force(time());
        const Freedoms& motion = level_->flow.state.motion;
        const protocol::Vector damping = damper_.resist({motion[0], motion[1]}, time_step());
        if (time() > settings_.damped_from && time() < settings_.damped_until) {
            for (const int c : {0, 1}) force[c] += damping[c];
        }
        return force;
    }

    /// Sets a phase up, at rest.
    void enter(std::size_t phase) {
        phase_ = phase;
        level_ = std::make_unique<Level>(settings_, settings_.phases[phase], threads_);
        const Discretization& grid = level_->grid;
        fmt::print(
            "sem: {0} elements of {1} x {1} points, modes 0 to {2}, time step {3:.6g}, {4} thread{5}, "
            "{6}-bit "
            "vectors\n",
            grid.mesh.elements.size(), grid.velocity.basis.size, settings_.modes - 1, time_step(),
            grid.parts(), grid.parts() > 1 ? "s" : "", 8 * simd::pack_bytes);
    }

    void take_next_phase() {
        const double now = time();
        const std::unique_ptr<Level> last = std::move(level_);
        fmt::print("from t = {:g} on, ", now);
        enter(phase_ + 1);
        level_->flow.start_from(refine(last->grid, last->flow.state, level_->grid));
        steps_ = std::lround(now / time_step());
    }

    Settings settings_;
    Settings first_settings_;
    int threads_;
    std::size_t phase_ = 0;
    std::unique_ptr<Level> level_;
    protocol::Kick kick_;
    Damper damper_;
    double up_;
    /// In the frame in which the sphere falls.
    protocol::Vector torque_;
    /// The steps since t = 0, counted as if all had this phase's time step.
    long steps_ = 0;
    protocol::Vector position_{};
    /// Of the last step, if the sphere is fixed.
    std::optional<protocol::Vector> force_;
};

}  // namespace

protocol::Program program() {
    return {.validate = require_in_range, .create = [](const protocol::Request& request, const Path&) {
                return std::make_unique<Settling>(request);
            }};
}

}  // namespace spherebench::sem
