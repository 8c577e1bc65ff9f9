#pragma once

#include <deque>
#include <optional>

#include "spherebench/axisymmetric/newton.hpp"

namespace spherebench::axisymmetric {

struct Motion {
    double time = 0;
    /// How far the sphere has gone, towards -z.
    double travel = 0;
    /// Along z: the velocity of a free sphere, or the force on a fixed one.
    double value = 0;
};

/// The flow from rest, by implicit backward differences of third order with variable steps (Hairer, Norsett
/// and Wanner 1993, section III.5). A fixed sphere starts impulsively.
class March {
public:
    March(Equations& equations, Newton& newton, const Settings& settings);

    /// Takes the longest step that the tolerance allows. Throws if no step succeeds.
    void advance();
    /// Takes a step of this length, unless its error exceeds `limit`. Returns that error, which is infinite
    /// if Newton's method failed.
    double try_step(double length, double limit);

    const Motion& now() const { return states_.front().motion; }
    /// Within the last step, from the polynomial of the method.
    Motion motion_at(double time) const;
    Vector flow_at(double time) const;

private:
    struct State {
        Motion motion;
        Vector flow;
    };

    /// The Lagrange polynomials through the newest `count` states, at a time.
    std::vector<double> weights_at(double time, std::size_t count) const;

    Equations& equations_;
    Newton& newton_;
    const Settings& settings_;
    /// The newest first.
    std::deque<State> states_;
    double length_;
};

}  // namespace spherebench::axisymmetric
