#pragma once

#include "spherebench/axisymmetric/fronts.hpp"

namespace spherebench::axisymmetric {

/// Newton's method, which keeps its factors from one problem to the next for as long as that pays. Between
/// factorizations, Broyden's updates speed it up (Kelley 1995, section 7.3).
class Newton {
public:
    explicit Newton(const Equations& equations) : equations_(equations), fronts_(equations) {}

    /// Improves x until its error is about `tolerance`, as size_of() measures it. Returns false if it cannot.
    bool solve(const Problem& problem, Vector& x, double tolerance);

    /// The size of a change of the flow, as a speed: the sphere's, or a share of the mean over the nodes.
    double size_of(const Vector& change) const;

    int factorizations = 0;
    int iterations = 0;

private:
    bool iterate(const Problem& problem, Vector& x, double tolerance);

    const Equations& equations_;
    Fronts fronts_;
    /// The problems that the present factors have served, and the iterations that those took.
    int problems_ = 0;
    int spent_ = 0;
    bool stale_ = true;
};

/// The steady flow, by continuation from a more viscous one. Throws if there is none to be found.
Vector steady_flow(const Equations& equations, Newton& newton, const Settings& settings);

}  // namespace spherebench::axisymmetric
