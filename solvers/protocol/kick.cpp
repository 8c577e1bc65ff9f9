#include "spherebench/protocol/kick.hpp"

#include <cmath>
#include <numbers>
#include <random>

namespace spherebench::protocol {

using std::numbers::pi;

Kick::Kick(const Request& request) {
    constexpr double default_size = 0.02;
    constexpr double added_mass = 0.5;
    const Json* size = request.options.find("kick");
    impulse_ = (size != nullptr ? size->number(0, 0.5) : default_size) *
               (request.is_fixed() ? 1 : request.density_ratio + added_mass);
    // The engine's output is fixed by the standard; that of its distributions is not.
    std::mt19937 engine(request.seed);
    const auto uniform = [&] { return std::ldexp(static_cast<double>(engine()), -32); };
    direction_ = 2 * pi * uniform();
    turn_ = pi / 2 * (1 + uniform());
    if (request.symmetry == Symmetry::plane) direction_ = turn_ = 0;
    if (request.symmetry == Symmetry::axis || request.has_torque()) impulse_ = 0;
}

Vector Kick::force(double time) const {
    constexpr double start = 1;
    constexpr double length = 4;
    const double phase = (time - start) / length;
    if (phase <= 0 || phase >= 1) return {};
    const double size = impulse_ / length * 8 / 3 * std::pow(std::sin(pi * phase), 4);
    const double angle = direction_ + turn_ * phase;
    return {size * std::cos(angle), size * std::sin(angle), 0};
}

Vector Kick::held_velocity(double time) const {
    Vector velocity = force(time);
    velocity[2] = time < 1 ? std::sin(2 * pi * time) / (2 * pi) - time : -1;
    return velocity;
}

}  // namespace spherebench::protocol
