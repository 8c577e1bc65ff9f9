#pragma once

#include <vector>

#include "spherebench/ibm/flow.hpp"
#include "spherebench/ibm/sphere.hpp"

namespace spherebench::ibm {

/// A cube of cells around the sphere, with a copy of one velocity component and the forcing to add to it.
/// With it, a Wall need not handle periodic wrapping or the old pressure. It has every node within 1.5 cells
/// of the sphere.
template <class Real>
class Window {
public:
    Window(int component, const Sphere& sphere);

    static PlaneRange planes(const Sphere& sphere);

    /// Moves to the sphere, takes the predicted velocity under the old pressure, and clears the forcing.
    void gather(Flow<Real>& flow, const Sphere& sphere);
    void add_forcing_to(Flow<Real>& flow) const;

    int component() const { return component_; }
    /// The cells along an edge.
    Index size() const { return size_; }
    /// The grid's number for a cell of the window, not wrapped.
    Cell in_grid(const Cell& cell) const {
        return {corner_[0] + cell[0], corner_[1] + cell[1], corner_[2] + cell[2]};
    }
    Index index(const Cell& cell) const { return (cell[2] * size_ + cell[1]) * size_ + cell[0]; }

    Real* velocity() { return velocity_.data(); }
    Real* forcing() { return forcing_.data(); }

private:
    /// Calls `run(first in the window, its cell, the next cell along the component, count)` for the stretches
    /// into which the periodic boundary cuts each row. The last cell of the grid's row is a stretch of its
    /// own.
    template <class Run>
    void for_each_stretch(Grid grid, const Run& run) const;

    int component_;
    Index size_;
    Cell corner_;
    std::vector<Real> velocity_;
    std::vector<Real> forcing_;
};

}  // namespace spherebench::ibm
