#pragma once

#include <functional>
#include <span>
#include <vector>

#include "spherebench/ibm/slabs.hpp"
#include "spherebench/ibm/sweeper.hpp"
#include "spherebench/support/hdf5.hpp"

namespace spherebench::ibm {

/// The incompressible Navier-Stokes equations on a Grid, in units of the cell, by a fractional step method.
///
/// A stage is predict(), any forcing of predicted(), and project(). The prediction leaves the pressure out
/// and the projection finds all of it, which with explicit viscosity is the same as finding its increment. So
/// the old pressure is kept only on the planes where a wall needs it. No result depends on the number of
/// threads, or on their slabs.
template <class Real>
class Flow {
public:
    /// Starts at rest. The clock, if any, must outlive the flow.
    Flow(const Grid& grid, double viscosity, int threads, protocol::StageClock* clock = nullptr);

    /// The memory that a flow needs, a little overestimated.
    static double bytes_needed(const Grid& grid, int threads);

    /// Stores the plane k of a variable in n x n numbers, with x running fastest.
    using PlaneFunction = std::function<void(int variable, Index k, std::span<Real>)>;

    /// Takes the divergence-free part of a velocity, with zero pressure.
    void assign(const Vector& inflow, const PlaneFunction& velocity);
    /// Gives plane k of a velocity component or of the pressure, between stages.
    void read(int variable, Index k, std::span<Real> values) const;

    /// Adds a constant to every velocity, between stages.
    void change_frame(const Vector& velocity);

    /// Advances the velocity without pressure. Until project(), the planes `forced` may be changed.
    void predict(const Stage& stage, PlaneRange forced = {}, const Observer<Real>& observer = {});
    /// Adds a term of the momentum equation to the prediction, on a stretch of a forced row from `first` on.
    void add_rate(const Stage& stage, int component, const Cell& first, std::span<const Real> rate);
    /// Makes the velocity divergence-free to round-off.
    void project();

    VectorField<Real>& predicted() { return state_.predicted; }
    /// The last stage's potential, on a forced plane or the one above them. Its differences, times
    /// potential_scale(), are what the old pressure would take from the velocity in this stage.
    Real* old_potential(const Cell& cell) {
        return &held_potential_[((cell[2] - held_.begin) * grid().n + cell[1]) * grid().n + cell[0]];
    }
    double potential_scale() const { return potential_scale_; }

    const Grid& grid() const { return state_.grid; }
    double viscosity() const { return viscosity_; }
    int threads() const { return static_cast<int>(sweepers_.size()); }
    const Vector& inflow() const { return inflow_; }
    /// The largest velocity component at the start of the latest step's last stage.
    double largest_component() const { return largest_component_; }

    /// Between steps. A checkpoint holds the arrays as they lie in memory, and load() rearranges those of
    /// another width of pack.
    void save(Hdf5Writer& checkpoint) const;
    void load(const Hdf5Reader& checkpoint);

private:
    void lap(std::string_view stage) const;

    FlowState<Real> state_;
    double viscosity_;
    protocol::StageClock* clock_;
    Slabs slabs_;                                  ///< For the next sweep.
    mutable std::vector<Sweeper<Real>> sweepers_;  ///< They hold nothing between stages.
    Vector inflow_{};
    double span_ = 0;  ///< Of the last stage, whose potential is the pressure times this.
    double potential_scale_ = 0;
    double largest_component_ = 0;
    PlaneRange held_;
    std::vector<Real> held_potential_;
};

}  // namespace spherebench::ibm
