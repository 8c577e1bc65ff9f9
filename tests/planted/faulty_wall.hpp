#pragma once

#include <deque>

#include "bugs.hpp"
#include "spherebench/ibm/wall.hpp"

namespace spherebench::planted {

using ibm::Index;
using ibm::Load;
using ibm::Sphere;
using ibm::Stage;
using ibm::Vector;

/// The diffusion, of half the carrying speed on each face, by which upwind differences exceed central ones.
class UpwindDiffusion {
public:
    explicit UpwindDiffusion(const ibm::Grid& grid)
        : grid_(grid), strides_{1, grid.n + 2, (grid.n + 2) * (grid.n + 2)} {
        for (std::vector<float>& values : velocity_) values.resize(strides_[2] * grid.nz);
    }

    ibm::PlaneRange planes() const { return {1, grid_.nz - 2}; }

    void observe(Index k, const ibm::VelocityPlane<float>& plane) {
        for (const int c : {0, 1, 2}) {
            for (Index j = -1; j <= grid_.n; ++j)
                std::copy_n(plane.row(j, c) - 1, grid_.n + 2, row(c, j, k) - 1);
        }
    }

    void add_to(ibm::Flow<float>& flow, const Stage& stage) {
        std::vector<float> rate(grid_.n);
        for (Index k = planes().begin + 1; k < planes().end - 1; ++k) {
            for (Index j = 0; j < grid_.n; ++j) {
                for (const int c : {0, 1, 2}) {
                    std::fill(rate.begin(), rate.end(), 0.0F);
                    for (const int axis : {0, 1, 2})
                        add_fluxes(row(c, j, k), row(axis, j, k), strides_[axis], strides_[c], rate);
                    flow.add_rate(stage, c, {0, j, k}, rate);
                }
            }
        }
    }

private:
    static void add_fluxes(const float* carried, const float* carrier, Index along, Index across,
                           std::span<float> rate) {
        const auto flux = [&](Index i) {
            return std::abs(carrier[i] + carrier[i + across]) / 4 * (carried[i + along] - carried[i]);
        };
#pragma omp simd
        for (Index i = 0; i < std::ssize(rate); ++i) rate[i] += flux(i) - flux(i - along);
    }

    float* row(int c, Index j, Index k) {
        return &velocity_[c][k * strides_[2] + (j + 1) * strides_[1] + 1];
    }

    ibm::Grid grid_;
    std::array<Index, 3> strides_;
    std::array<std::vector<float>, 3> velocity_;
};

/// Stands between the step and a scheme's wall, and falsifies what passes.
class FaultyWall final : public ibm::Wall<float> {
public:
    FaultyWall(const Bug& bug, const ibm::Settings& settings, const Sphere& sphere)
        : bug_(bug), wall_(settings.scheme.makers.first(falsified(sphere))), waiting_(bug.late_stages) {
        if (bug.upwind) upwind_ = std::make_unique<UpwindDiffusion>(settings.grid);
    }

    bool needs_virtual_inertia(const Sphere& sphere, double excess_density) const override {
        return wall_->needs_virtual_inertia(sphere, excess_density);
    }
    Vector steer(const Sphere& sphere, const Vector& inflow) const override {
        return wall_->steer(sphere, inflow);
    }
    Vector follow(Sphere& sphere, const Vector& mean_velocity, const Stage& stage) const override {
        return wall_->follow(sphere, mean_velocity, stage);
    }
    ibm::PlaneRange planes(const Sphere& sphere) const override {
        return upwind_ ? upwind_->planes() : wall_->planes(falsified(sphere));
    }

    void observe(Index k, const ibm::VelocityPlane<float>& velocity) override {
        if (upwind_) upwind_->observe(k, velocity);
        wall_->observe(k, velocity);
    }

    Load enforce(ibm::Flow<float>& flow, const Sphere& sphere, const Stage& stage) override {
        if (upwind_) upwind_->add_to(flow, stage);
        waiting_.push_back(wall_->enforce(flow, falsified(sphere), stage));
        Load load = waiting_.front();
        waiting_.pop_front();
        load.momentum[2] -= (bug_.weight - 1) * sphere.volume() * stage.span / (2 * sphere.radius);
        load.angular_momentum = ibm::scaled(load.angular_momentum, bug_.torque / bug_.moment);
        return load;
    }

private:
    Sphere falsified(Sphere sphere) const {
        sphere.radius += bug_.extra_radius;
        if (!bug_.wall_turns) sphere.spin = {};
        return sphere;
    }

    Bug bug_;
    std::unique_ptr<ibm::Wall<float>> wall_;
    std::deque<Load> waiting_;
    std::unique_ptr<UpwindDiffusion> upwind_;
};

}  // namespace spherebench::planted
