#pragma once

#include <functional>

#include "spherebench/axisymmetric/tensor.hpp"
#include "spherebench/axisymmetric/unknowns.hpp"

namespace spherebench::axisymmetric {

/// One implicit problem for the flow x, whose rate of change is taken as rate * x + past.
struct Problem {
    double viscosity;
    double rate;
    Vector past;
};

/// The Navier-Stokes equations about an axis and the sphere's equation of motion, in weak form. Velocities
/// are relative to the ambient fluid, on a mesh that moves with the sphere (an arbitrary Lagrangian-Eulerian
/// form). The sphere's equation is the sum of the axial ones of its nodes, with its own inertia and weight.
class Equations {
public:
    explicit Equations(const Settings& settings);

    /// Moves the mesh of a closed vessel. Any other keeps its shape.
    void move(double travel);

    /// For a fixed sphere, the entry Unknowns::sphere is minus the fluid's force on it.
    Vector residual(const Problem& problem, const Vector& x) const;
    /// Calls take(element, matrix) with each element's part of the residual's Jacobian, in the order of
    /// Unknowns::of_element.
    void linearize(const Problem& problem, const Vector& x,
                   const std::function<void(int, const Matrix&)>& take) const;

    const bool fixed;
    const int points;
    Mesh mesh;
    const Unknowns unknowns;

private:
    /// The geometry of `lanes` elements, at their quadrature points.
    struct Batch {
        int first;
        int count;
        Table weight;
        Table inverse_r;
        Table xi_z;
        Table xi_r;
        Table eta_z;
        Table eta_r;
        Table share;
    };

    /// A velocity component, and its derivatives along z and r.
    struct Component {
        Table value;
        Table z;
        Table r;
    };

    void measure(Batch& batch) const;
    Table gather(const Batch& batch, const Vector& x, int variable) const;
    void scatter(const Batch& batch, const Table& nodal, int variable, Vector& x) const;
    Component component(const Batch& batch, const Vector& x, int variable) const;

    double mass_;
    std::vector<double> nodes_;
    spectral::Quadrature quadrature_;
    Tensor velocity_;
    Tensor pressure_;
    std::vector<Batch> batches_;
};

}  // namespace spherebench::axisymmetric
