#pragma once

#include "spherebench/metrics/paths/fall_family.hpp"
#include "spherebench/setup/set_up.hpp"

/// Fits a record to the falls of codes that have one input wrong, and a coarse wall.
namespace spherebench::harness {

/// With `size`, the sphere is of another diameter throughout, so that its mass and weight follow.
enum class Input { diameter, mass, viscosity, weight, clock, size };

struct FallFit {
    Input input = Input::diameter;
    /// The code's value over the right one; and that of a wall's diameter, beside it.
    double factor = 1, wall = 1;
    /// The record less the fit, over the greatest speed.
    std::vector<double> residual;
    double rms = HUGE_VAL;

    /// Of the sphere as the fluid feels it.
    double diameter() const { return wall * (input == Input::diameter || input == Input::size ? factor : 1); }
    /// The right fall which such a code computes in truth.
    Free acts_as(const Free& right) const;
    /// The time of that fall in one time unit of the record.
    double pace() const;
    /// That code's speeds.
    std::vector<double> speeds(const metrics::FallFamily& family, const Free& right,
                               std::vector<double> times) const;
};

struct FallFitter {
    const metrics::FallFamily& family;
    Free right;
    /// The speeds to fit, and the unit of their misfit.
    metrics::Signal record;
    double scale = 1;

    /// The best factor on one input.
    FallFit alone(Input input) const;
    /// The best near that, with the wall's diameter free too.
    FallFit with_wall(const FallFit& start) const;
    FallFit evaluate(Input input, double factor, double wall) const;
};

}  // namespace spherebench::harness
