#include "spherebench/harness/import/field/pressure_scale.hpp"

#include <numbers>

#include "spherebench/metrics/flows/flow_laws.hpp"
#include "spherebench/metrics/quantity.hpp"
#include "spherebench/support/error.hpp"

namespace spherebench::harness {
namespace {

/// In cells per time step, on the usual lattices: Krueger et al. (2017), The Lattice Boltzmann Method.
constexpr double lattice_sound_speed = std::numbers::inv_sqrt3;
/// No lattice resolves a sphere with fewer cells across it.
constexpr double least_lattice_diameter = 3;
/// A density that varies by less than this share is constant, but for the rounding to single precision.
constexpr double constant_density = 1e-6;
/// A density that varies by more than this share is stored as its difference from the fluid's at rest.
constexpr double most_compression = 0.2;

bool obeys_bernoulli(double ratio) {
    return std::abs(ratio - 1) <= metrics::Quantity("stagnation")->limit;
}

/// Where nothing states the density, 1 stands only if the pressure then rises as Bernoulli's law says.
PressureScale scale_of_pressure(const ForeignField& field, PressureUnit unit, const metrics::Flow& flow) {
    const std::optional<double> given = field.options.fluid_density;
    if (unit == PressureUnit::per_density) return {};
    if (unit == PressureUnit::pascal && !given) {
        throw InputError(
            "{}: its pressure is in Pa, as its dimensions say. Give the density with --fluid-density, or "
            "leave the pressure out with --pressure-array none",
            field.instant.name);
    }
    if (given && (unit == PressureUnit::pascal || !field.frame.has_kinematic_pressure)) return {1 / *given};
    const double ratio = stagnation_ratio(flow).value_or(NAN);
    // No density explains a pressure that falls towards the sphere.
    if (!(ratio > 0) || obeys_bernoulli(ratio)) return {};
    // A VTK file has lost the dimensions, which tell OpenFOAM's two kinds of pressure apart.
    if (given) return {std::abs(std::log(ratio / *given)) < std::abs(std::log(ratio)) ? 1 / *given : 1};
    if (!field.frame.dimensional) return {};
    return {.doubt = fmt::format(
                "In {} the pressure ahead of the sphere rises {:.4g} times as much as it would at a density "
                "of 1{}. Give the density that the simulation used with --fluid-density, or 1 if the "
                "pressure is already divided by it.",
                field.instant.name, ratio,
                metrics::may_be_coarse_stagnation(ratio) ? ", which a coarse grid alone can cause" : "")};
}

/// A lattice Boltzmann code has p = c_s^2 rho. Its speed of sound c_s is known in lattice units. Those are
/// confirmed by cells that are 1 wide, or by the pressure that results.
PressureScale scale_of_density(const ForeignField& field, const metrics::Flow& flow, double cell,
                               std::vector<std::string>& notes) {
    const Frame& frame = field.frame;
    const metrics::Vec3 relative = flow.particle_velocity - flow.ambient_velocity;
    const auto density_ahead = [&](double diameters) {
        return flow.pressure(diameters / norm(relative) * relative).value_or(NAN) * frame.speed * frame.speed;
    };
    double ambient = density_ahead(3);
    if (std::isnan(ambient)) ambient = density_ahead(1.5);
    const double rise = std::abs(density_ahead(0.8) - ambient);
    const std::optional<double> given = field.options.sound_speed;
    // An incompressible solver may write its constant density.
    if (!given && !(rise > constant_density * std::abs(ambient))) return {0};
    if (std::isnan(ambient)) ambient = 0;
    const double at_rest =
        rise < most_compression * ambient ? ambient : field.options.fluid_density.value_or(1);
    const double sound_speed = given.value_or(lattice_sound_speed);
    PressureScale scale{sound_speed * sound_speed / at_rest, ambient};
    const double ratio = scale.factor * stagnation_ratio(flow).value_or(NAN);
    const bool may_be_lattice = frame.length >= least_lattice_diameter && frame.speed < lattice_sound_speed;
    if (given || (may_be_lattice && (std::abs(cell - 1) < 1e-3 || obeys_bernoulli(ratio)))) {
        notes.push_back(fmt::format("The pressure in {} is its density times {:.6g}, the square of {}.",
                                    field.instant.name, sound_speed * sound_speed,
                                    given ? "--sound-speed" : "the speed of sound in lattice units"));
    } else {
        scale.doubt = fmt::format(
            "{} holds a density and no pressure, and does not seem to be in lattice units: its cells are "
            "{:.4g} wide. Give the speed of sound with --sound-speed; on a lattice it is dx / (dt sqrt(3)). "
            "Or leave the pressure out with --pressure-array none.",
            field.instant.name, cell);
    }
    return scale;
}

}  // namespace

PressureScale find_pressure_scale(const ForeignField& field, PressureUnit unit, const metrics::Flow& flow,
                                  double cell, std::vector<std::string>& notes) {
    return unit == PressureUnit::lattice_density ? scale_of_density(field, flow, cell, notes)
                                                 : scale_of_pressure(field, unit, flow);
}

}  // namespace spherebench::harness
