#pragma once

#include "spherebench/ibm/flow.hpp"
#include "spherebench/ibm/sphere.hpp"

namespace spherebench::ibm {

/// Raises advection from second to fourth order within a third of a diameter of a sphere that keeps its
/// place.
///
/// On the grids that one can afford, the boundary layer is one or two cells thick and oblique to the axes.
/// The error of second-order advection across it then outweighs every error of the wall itself. The
/// correction is a difference of fluxes, so it conserves momentum, and its interpolation never reaches into
/// the sphere.
template <class Real>
class WallAdvection {
public:
    /// The sphere's centre must be a vertex of the grid.
    explicit WallAdvection(const Sphere& sphere);

    static double numbers_needed(double radius);

    PlaneRange planes() const { return {corner_[2], corner_[2] + size_}; }

    /// Copies what it needs of a plane of the velocity at the start of a stage.
    void observe(Index k, const VelocityPlane<Real>& plane);
    /// Adds the correction of one component to a predicted flow. Components may run side by side.
    void correct(Flow<Real>& flow, const Stage& stage, int component);

private:
    /// The arrays that each component has, on a cube of cells.
    enum Array : int { velocity, in_fluid, weight, product, flux, rate, array_count };

    Real* array(Array name, int component);
    void add_fluxes(int component, int axis);

    Index size_;
    Cell corner_;
    std::array<Index, 3> strides_;
    Index count_;   ///< The numbers in an array, in whole packs.
    Index margin_;  ///< The zeros between arrays, into which stencils may reach.
    LargeArray<Real> storage_;
};

}  // namespace spherebench::ibm
