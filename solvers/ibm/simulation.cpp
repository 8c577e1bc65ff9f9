#include "spherebench/ibm/simulation.hpp"

#include <fmt/format.h>

#include "spherebench/ibm/snapshot.hpp"
#include "spherebench/protocol/snapshot.hpp"

namespace spherebench::ibm {
namespace {

/// The limit on viscosity times step over cell squared. The three stages are stable up to 2.51 / 12.
constexpr double diffusion_number = 0.15;

/// A start whose sideways speed is above this has lost its symmetry already, and needs no kick.
constexpr double oblique_speed = 0.05;

Sphere sphere_at_rest(const Settings& settings) {
    const double middle = static_cast<double>(settings.grid.n) / 2;
    return {.radius = settings.resolution / 2, .centre = {middle, middle, settings.height}};
}

}  // namespace

template <class Real>
Simulation<Real>::Simulation(const Settings& settings, const protocol::Kick& kick)
    : settings_(settings),
      kick_(kick),
      flow_(settings.grid, settings.resolution / settings.galileo, settings.threads, &stages_),
      sphere_(sphere_at_rest(settings)),
      wall_(std::get<WallMaker<Real>>(settings.scheme.makers)(sphere_)) {}

template <class Real>
void Simulation<Real>::start_from(const Hdf5Reader& snapshot) {
    stages_.start();
    start_from_snapshot(snapshot, settings_, flow_, sphere_);
    const Vector inflow = flow_.inflow();
    kicks_ = std::hypot(inflow[0], inflow[1]) < oblique_speed;
}

template <class Real>
void Simulation<Real>::step() {
    stages_.start();
    change_frame(wall_->steer(sphere_, flow_.inflow()));
    const double step = stable_step();
    force_ = {};
    for (const Stage& stage : settings_.scheme.stages(step)) advance(stage);
    force_ = scaled(force_, 1 / (step * settings_.resolution * settings_.resolution));
}

template <class Real>
double Simulation<Real>::stable_step() const {
    // The unit of speed bounds the step while the fluid is still nearly at rest.
    return std::min(settings_.cfl / std::max(flow_.largest_component(), 1.0),
                    diffusion_number / flow_.viscosity());
}

/// Advances by one Runge-Kutta stage.
template <class Real>
void Simulation<Real>::advance(const Stage& stage) {
    flow_.predict(stage, wall_->planes(sphere_),
                  [&](Index k, const VelocityPlane<Real>& plane) { wall_->observe(k, plane); });
    const Load load = wall_->enforce(flow_, sphere_, stage);
    stages_.lap("sphere");
    flow_.project();
    if (settings_.fixed) {
        drive(load, stage);
    } else {
        accelerate(load, stage);
    }
    move(stage);
    time_ += stage.span / settings_.resolution;
    require_bounded();
    stages_.lap("sphere");
}

/// Newton's laws. The forcing also moves the fluid inside the sphere, so its inertia is taken from the
/// sphere's.
///
/// The load answers a change of the sphere's motion one stage late, which is unstable if the fluid that must
/// follow outweighs the sphere. So virtual inertia is added to both sides, at this stage's change and at the
/// last one's. It cancels over time, and leaves steady states alone.
template <class Real>
void Simulation<Real>::accelerate(const Load& load, const Stage& stage) {
    const double elapsed = stage.span / settings_.resolution;
    const double excess = settings_.density_ratio - 1;
    const double added = wall_->needs_virtual_inertia(sphere_, excess) ? std::max(2.0, 3 - 2 * excess) : 0;
    const double inertia = excess + added;
    Vector body_force = kicks_ ? kick_.force(time_ + elapsed / 2) : Vector{};
    body_force[2] -= 1;
    // A sphere of unit diameter and density has this moment of inertia.
    constexpr double unit_moment = std::numbers::pi / 60;
    const Vector turning =
        scaled(upright_spin(settings_, settings_.torque), elapsed / (unit_moment * settings_.resolution));
    for (const int c : {0, 1, 2}) {
        const double impulse = load.momentum[c] / sphere_.volume() + elapsed * body_force[c];
        const double angular_impulse = load.angular_momentum[c] / sphere_.moment_of_inertia() + turning[c];
        velocity_gain_[c] = (impulse + added * velocity_gain_[c]) / inertia;
        spin_gain_[c] = (angular_impulse + added * spin_gain_[c]) / inertia;
    }
}

/// Imposes the motion of a fixed sphere. The part of the forcing that accelerates the fluid inside it does
/// not count as a force.
template <class Real>
void Simulation<Real>::drive(const Load& load, const Stage& stage) {
    Vector wanted = kick_.held_velocity(time_ + stage.span / settings_.resolution);
    // A start from a snapshot has the stream already.
    if (sphere_.velocity[2] - flow_.inflow()[2] < -0.999) wanted[2] = -1;
    for (const int c : {0, 1, 2}) {
        force_[c] += load.momentum[c] + sphere_.volume() * velocity_gain_[c];
        velocity_gain_[c] = wanted[c] + flow_.inflow()[c] - sphere_.velocity[c];
    }
}

template <class Real>
void Simulation<Real>::move(const Stage& stage) {
    const double elapsed = stage.span / settings_.resolution;
    Vector mean_velocity{};
    for (const int c : {0, 1, 2}) {
        mean_velocity[c] = sphere_.velocity[c] + velocity_gain_[c] / 2;
        position_[c] += elapsed * (mean_velocity[c] - flow_.inflow()[c]);
        sphere_.velocity[c] += velocity_gain_[c];
        sphere_.spin[c] += spin_gain_[c];
    }
    change_frame(wall_->follow(sphere_, mean_velocity, stage));
}

template <class Real>
void Simulation<Real>::change_frame(const Vector& velocity) {
    flow_.change_frame(velocity);
    for (const int c : {0, 1, 2}) sphere_.velocity[c] += velocity[c];
}

/// Checked at every stage, because the next one indexes the grid by the sphere's position.
template <class Real>
void Simulation<Real>::require_bounded() const {
    constexpr double speed_bound = 50;
    const auto [u, v, w] = sphere_.velocity;
    const double room = std::min(settings_.height, static_cast<double>(settings_.grid.nz) - settings_.height);
    const bool in_box = std::abs(sphere_.centre[2] - settings_.height) + sphere_.radius + 6 < room;
    if (!(in_box && std::hypot(u, v, w) < speed_bound && flow_.largest_component() < speed_bound)) {
        throw std::runtime_error(fmt::format(
            "the solution diverged at t = {:.6g}. Lower cfl for a smaller time step, or raise the resolution",
            time_));
    }
}

template <class Real>
protocol::SphereState Simulation<Real>::sphere() const {
    Vector velocity = sphere_.velocity;
    for (const int c : {0, 1, 2}) velocity[c] -= flow_.inflow()[c];
    return {.position = upright(settings_, position_),
            .velocity = upright(settings_, velocity),
            .spin = upright_spin(settings_, scaled(sphere_.spin, settings_.resolution)),
            .force = settings_.fixed ? std::optional(force_) : std::nullopt};
}

template <class Real>
void Simulation<Real>::write_snapshot(Hdf5Writer& file) const {
    ibm::write_snapshot(file, settings_, time_, flow_, sphere_);
}

template <class Real>
void Simulation<Real>::save(Hdf5Writer& checkpoint) const {
    checkpoint.attribute("time", time_);
    checkpoint.attribute("kicks", kicks_ ? 1 : 0);
    checkpoint.attribute("position", position_);
    checkpoint.attribute("centre", sphere_.centre);
    checkpoint.attribute("velocity", sphere_.velocity);
    checkpoint.attribute("spin", sphere_.spin);
    checkpoint.attribute("velocity_gain", velocity_gain_);
    checkpoint.attribute("spin_gain", spin_gain_);
    flow_.save(checkpoint);
}

template <class Real>
void Simulation<Real>::load(const Hdf5Reader& checkpoint) {
    flow_.load(checkpoint);
    time_ = checkpoint.number("time");
    kicks_ = checkpoint.number("kicks") != 0;
    position_ = protocol::read_vector(checkpoint, "position");
    sphere_.centre = protocol::read_vector(checkpoint, "centre");
    sphere_.velocity = protocol::read_vector(checkpoint, "velocity");
    sphere_.spin = protocol::read_vector(checkpoint, "spin");
    velocity_gain_ = protocol::read_vector(checkpoint, "velocity_gain");
    spin_gain_ = protocol::read_vector(checkpoint, "spin_gain");
    require_bounded();
}

template class Simulation<float>;
template class Simulation<double>;

}  // namespace spherebench::ibm
