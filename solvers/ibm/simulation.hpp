#pragma once

#include "spherebench/ibm/wall.hpp"
#include "spherebench/protocol/kick.hpp"
#include "spherebench/protocol/solver.hpp"

namespace spherebench::ibm {

/// A sphere that falls freely through the box, from rest in still fluid; or one that is driven as a fixed
/// sphere is.
///
/// The grid's frame changes, by adding a constant to every velocity, so that the sphere keeps its height.
template <class Real>
class Simulation final : public protocol::Solver {
public:
    Simulation(const Settings& settings, const protocol::Kick& kick);

    /// Replaces the start from rest by the state in a snapshot.
    void start_from(const Hdf5Reader& snapshot);

    void step() override;
    double time() const override { return time_; }
    protocol::SphereState sphere() const override;
    std::size_t cells() const override { return settings_.grid.cells(); }

    void write_snapshot(Hdf5Writer& file) const override;
    void save(Hdf5Writer& checkpoint) const override;
    void load(const Hdf5Reader& checkpoint) override;

private:
    double stable_step() const;
    void advance(const Stage& stage);
    void accelerate(const Load& load, const Stage& stage);
    void drive(const Load& load, const Stage& stage);
    void move(const Stage& stage);
    void change_frame(const Vector& velocity);
    void require_bounded() const;

    Settings settings_;
    protocol::Kick kick_;
    bool kicks_ = true;
    Flow<Real> flow_;
    Sphere sphere_;
    std::unique_ptr<Wall<Real>> wall_;
    double time_ = 0;
    Vector position_{};       ///< In diameters, relative to the ambient fluid.
    Vector velocity_gain_{};  ///< In the last stage.
    Vector spin_gain_{};
    Vector force_{};  ///< On a fixed sphere: the mean over the last step.
};

}  // namespace spherebench::ibm
