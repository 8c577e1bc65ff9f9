#pragma once

#include <vector>

#include "spherebench/sem/dissection.hpp"
#include "spherebench/sem/mesh.hpp"
#include "spherebench/sem/space.hpp"

namespace spherebench::sem {

/// What an integral needs at one quadrature node. Integrals are per radian.
template <class Number>
struct MetricOf {
    Number area;    ///< The weight in the half-plane.
    Number volume;  ///< area * r.
    /// The derivatives of the element's coordinates, times `volume`.
    Number xi_z;
    Number xi_r;
    Number eta_z;
    Number eta_r;
};
using Metric = MetricOf<Real>;

/// Taylor-Hood spectral elements: the pressure is continuous and of one order less than the velocity, and
/// every integral uses the velocity's Lobatto nodes.
struct Discretization {
    /// `points` is the number along an element's edge. Takes up to `threads` parts, of eight elements or
    /// more.
    Discretization(Cylinder domain, int points, int modes, int threads);

    Mesh mesh;
    Dissection tree;
    Space velocity;
    Space pressure;
    /// The diagonal mass matrix of the velocity.
    std::vector<double> mass;

    int parts() const { return tree.parts; }
    int blocks() const { return velocity.blocks; }
    const Metric* metrics_of(int element) const {
        return metrics_.data() + element * velocity.nodes_per_element();
    }

    /// The element's weak form of `identity` - `diffusion` * Laplacian, row by row, for one block of modes.
    std::vector<PreciseLanes> helmholtz(const Space& space, int element, int block, double identity,
                                        double diffusion) const;

private:
    std::vector<Metric> metrics_;
    std::vector<MetricOf<double>> precise_metrics_;
};

}  // namespace spherebench::sem
