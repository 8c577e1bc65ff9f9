#include "spherebench/sem/program.hpp"

#include <numbers>

#include "spherebench/protocol/kick.hpp"
#include "spherebench/protocol/snapshot.hpp"
#include "spherebench/sem/scheme.hpp"
#include "spherebench/sem/settings.hpp"
#include "spherebench/sem/storage.hpp"
#include "spherebench/support/error.hpp"

namespace spherebench::sem {
namespace {

/// A sphere released from rest, or driven as a fixed one is. It always falls here: a rising one is reported
/// as the mirror image.
class Settling : public protocol::Solver {
public:
    Settling(const protocol::Request& request, const Settings& settings)
        : grid_(settings.domain, settings.points, settings.modes, request.threads),
          flow_(grid_, settings.flow),
          kick_(request),
          time_step_(settings.flow.time_step),
          up_(request.is_fixed() || request.density_ratio > 1 ? 1 : -1) {
        if (request.is_fixed()) force_.emplace();
        fmt::print(
            "sem: {} elements of {} x {} points, modes 0 to {}, time step {:.6g}, {} thread{}, {}-bit "
            "vectors\n",
            grid_.mesh.elements.size(), settings.points, settings.points, settings.modes - 1, time_step_,
            grid_.parts(), grid_.parts() > 1 ? "s" : "", 8 * simd::pack_bytes);
    }

    void step() override {
        constexpr double volume = std::numbers::pi / 6;
        const double weight = scheme::onset(steps_++);
        if (force_) {
            const auto [u, v, w] = kick_.held_velocity(time());
            const Freedoms load = flow_.drive({u, v, w}, stages_);
            force_ = {load[0], load[1], load[2]};
        } else {
            const protocol::Vector push = kick_.force(time());
            flow_.advance({volume * push[0], volume * push[1], -volume * weight}, stages_);
        }
        const auto& motion = flow_.state.motion;
        for (int i = 0; i < 3; ++i) position_[i] += time_step_ * (motion[0][i] + motion[1][i]) / 2;
    }

    double time() const override { return static_cast<double>(steps_) * time_step_; }

    protocol::SphereState sphere() const override {
        const Freedoms& motion = flow_.state.motion[0];
        return {{position_[0], position_[1], up_ * position_[2]},
                {motion[0], motion[1], up_ * motion[2]},
                {up_ * motion[3], up_ * motion[4], motion[5]},
                force_};
    }

    std::size_t cells() const override {
        return grid_.velocity.points.size() * (2 * grid_.velocity.modes - 1);
    }

    void write_snapshot(Hdf5Writer& file) const override {
        protocol::write_header(file, {.kind = "spectral",
                                      .time = time(),
                                      .particle_velocity = sphere().velocity,
                                      .sharp_interface = true});
        write_fields(file, grid_, flow_.state, up_);
    }

    void save(Hdf5Writer& checkpoint) const override {
        checkpoint.attribute("steps", static_cast<double>(steps_));
        checkpoint.attribute("time_step", time_step_);
        checkpoint.attribute("position", position_);
        save_state(checkpoint, grid_, flow_.state);
    }

    void load(const Hdf5Reader& checkpoint) override {
        if (checkpoint.number("time_step") != time_step_) {
            throw InputError("{}: was written with another time step. Run afresh",
                             checkpoint.path().string());
        }
        steps_ = static_cast<long>(checkpoint.number("steps"));
        position_ = protocol::read_vector(checkpoint, "position");
        load_state(checkpoint, grid_, flow_.state);
    }

private:
    Discretization grid_;
    Flow flow_;
    protocol::Kick kick_;
    double time_step_;
    double up_;
    long steps_ = 0;
    protocol::Vector position_{};
    /// Of the last step, if the sphere is fixed.
    std::optional<protocol::Vector> force_;
};

}  // namespace

protocol::Program program() {
    return {.validate = [](const protocol::Request& request) { static_cast<void>(Settings(request)); },
            .create = [](const protocol::Request& request,
                         const Path&) { return std::make_unique<Settling>(request, Settings(request)); }};
}

}  // namespace spherebench::sem
