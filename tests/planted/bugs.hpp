#pragma once

#include <vector>

#include "spherebench/ibm/settings.hpp"
#include "spherebench/protocol/snapshot.hpp"

/// `ibm` with a bug planted from outside, to try the judge on real faulty solvers: see docs/planted-bugs.md.
namespace spherebench::planted {

/// How a solver goes wrong. Each member's default does no harm.
struct Bug {
    const char* name;
    const char* description;

    double viscosity = 1;         ///< A factor.
    double extra_density = 0;     ///< In the sphere's inertia alone.
    double weight = 1;            ///< A factor on the weight less the buoyancy.
    double torque = 1;            ///< A factor on the fluid's.
    double moment = 1;            ///< A factor on what the sphere's moment of inertia exceeds the fluid's by.
    double extra_radius = 0;      ///< Of the wall, in cells.
    bool wall_turns = true;       ///< Whether the wall's velocity holds the spin.
    std::size_t late_stages = 0;  ///< Between the load and its action on the sphere.
    bool upwind = false;

    // The rest spoil only what is written.
    protocol::Vector spin{1, 1, 1};  ///< Factors.
    double position = 1;             ///< A factor.
    double pressure = 1;             ///< A factor.
    bool hydrostatic = false;
    bool collocated = false;

    /// Whether a steady flow of the clean solver is one of this solver too.
    bool keeps_steady_flow() const {
        return viscosity == 1 && weight == 1 && torque > 0 && extra_radius == 0 && wall_turns &&
               late_stages == 0 && !upwind;
    }
};

inline const std::vector<Bug> bugs{
    {.name = "none", .description = "the solver as it is"},
    {.name = "torque-dropped", .description = "the fluid's torque is never applied", .torque = 0},
    {.name = "torque-reversed", .description = "the torque is f × r", .torque = -1},
    {.name = "wall-without-spin", .description = "the wall's velocity lacks ω × r", .wall_turns = false},
    {.name = "moment-of-inertia",
     .description = "the moment of inertia has the diameter for the radius",
     .moment = 4},
    {.name = "inertia",
     .description = "the displaced fluid is not taken from the sphere's inertia",
     .extra_density = 1},
    {.name = "load-late", .description = "force and torque lag by a step", .late_stages = 3},
    {.name = "buoyancy-dropped", .description = "the whole weight acts", .weight = 3},
    {.name = "weight-high", .description = "weight less buoyancy is 10% too high", .weight = 1.1},
    {.name = "viscosity-high", .description = "the viscosity is 15% too high", .viscosity = 1.15},
    {.name = "upwind", .description = "advection is by first-order upwind differences", .upwind = true},
    {.name = "radius", .description = "the wall lies half a cell too far out", .extra_radius = 0.5},
    {.name = "spin-reversed", .description = "the spin is written with the wrong sign", .spin = {-1, -1, -1}},
    {.name = "spin-y-reversed",
     .description = "omega_y alone is written with the wrong sign",
     .spin = {1, -1, 1}},
    {.name = "position",
     .description = "each stage adds a whole step's way to the written position",
     .position = 3},
    {.name = "pressure-scaled",
     .description = "the written pressure is divided by the step, not the stage",
     .pressure = 1.0 / 3},
    {.name = "pressure-hydrostatic",
     .description = "the pressure is written with its hydrostatic part",
     .hydrostatic = true},
    {.name = "staggering-ignored",
     .description = "faces' velocities are written as cells'",
     .collocated = true},
};

}  // namespace spherebench::planted
