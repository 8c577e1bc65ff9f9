#pragma once

#include "spherebench/ibm/wall.hpp"
#include "spherebench/ibm/wall_advection.hpp"
#include "spherebench/ibm/window.hpp"

namespace spherebench::ibm {

/// A wall at its true place, on a grid that follows the sphere in all directions.
///
/// Nodes inside the sphere move with it. Where the wall cuts the viscous stencil of a node outside, the
/// stencil becomes that of Shortley and Weller: the parabola through the wall, the node and the next one out.
/// The load is the sum of all that this adds to the momentum, so fluid and sphere conserve it together.
template <class Real>
class SharpWall final : public Wall<Real> {
public:
    static constexpr Traits traits{.name = "sharp",
                                   .cfl = 0.8,
                                   .stages = heun_stages,
                                   .sharp_interface = true,
                                   .takes_light_spheres = true,
                                   .numbers_needed = WallAdvection<Real>::numbers_needed};

    explicit SharpWall(const Sphere& sphere)
        : advection_(sphere), windows_{{{0, sphere}, {1, sphere}, {2, sphere}}} {
        const Index size = windows_[0].size();
        for (Index i = 0; i < size * size * size; ++i) {
            const Cell local{i % size, i / size % size, i / (size * size)};
            for (const int c : {0, 1, 2}) classify(sphere, c, local);
            const Cell cell = windows_[0].in_grid(local);
            if (is_closed(sphere, cell)) closed_cells_.push_back(cell);
        }
        const auto rank = [](const CutNode& cut) { return std::pair(length(cut.node.arm), cut.node.index); };
        for (std::vector<CutNode>& nodes : cut_nodes_) {
            std::sort(nodes.begin(), nodes.end(), [&](auto& a, auto& b) { return rank(a) > rank(b); });
        }
    }

    Vector follow(Sphere& sphere, const Vector& /*mean_velocity*/, const Stage& /*stage*/) const override {
        return scaled(sphere.velocity, -1);
    }

    PlaneRange planes(const Sphere& /*sphere*/) const override { return advection_.planes(); }
    void observe(Index k, const VelocityPlane<Real>& velocity) override { advection_.observe(k, velocity); }

    Load enforce(Flow<Real>& flow, const Sphere& sphere, const Stage& stage) override {
        extend_pressure(flow);
        return sum_over_components(flow.threads(), [&](int c) {
            advection_.correct(flow, stage, c);
            windows_[c].gather(flow, sphere);
            const Load load = force_nodes(c, sphere, flow.viscosity() * stage.span);
            windows_[c].add_forcing_to(flow);
            return load;
        });
    }

private:
    struct Node {
        Index index = 0;  ///< In the window.
        Vector arm{};
    };

    /// A node of the fluid beside the wall. With s the velocity relative to the rigid motion, the cut adds
    /// sum(pull * s of the outer nodes) - stiffness * s to its Laplacian.
    struct CutNode {
        Node node;
        double stiffness = 0;
        std::vector<std::pair<Node, double>> pulls;
    };

    static bool is_closed(const Sphere& sphere, const Cell& cell) {
        const auto solid = [&](int c, const Cell& node) { return sphere.covers(sphere.arm_to(c, node)); };
        for (const int c : {0, 1, 2}) {
            Cell before = cell;
            --before[c];
            if (!solid(c, cell) || !solid(c, before)) return false;
        }
        return true;
    }

    /// The distance from a point to the sphere along an axis that meets it.
    static double distance_to_wall(double radius, const Vector& arm, int axis) {
        const double off_axis = std::hypot(arm[(axis + 1) % 3], arm[(axis + 2) % 3]);
        return std::abs(arm[axis]) - std::sqrt(std::max(0.0, radius * radius - off_axis * off_axis));
    }

    void classify(const Sphere& sphere, int component, const Cell& local) {
        const Window<Real>& window = windows_[component];
        const auto node_at = [&](int axis, Index offset) {
            Cell cell = local;
            cell[axis] += offset;
            return Node{window.index(cell), sphere.arm_to(component, window.in_grid(cell))};
        };
        CutNode cut{node_at(0, 0)};
        if (sphere.covers(cut.node.arm)) return solid_nodes_[component].push_back(cut.node);
        for (const int axis : {0, 1, 2}) {
            const Index outwards = cut.node.arm[axis] > 0 ? 1 : -1;
            if (!sphere.covers(node_at(axis, -outwards).arm)) continue;
            const double gap = std::max(distance_to_wall(sphere.radius, cut.node.arm, axis), 1e-9);
            cut.stiffness += 2 * (1 - gap) / gap;
            cut.pulls.emplace_back(node_at(axis, outwards), (1 - gap) / (1 + gap));
        }
        if (!cut.pulls.empty()) cut_nodes_[component].push_back(std::move(cut));
    }

    /// The pressure of a closed cell acts on no fluid and on no load, so nothing else sets it. Relaxing it to
    /// the mean of its neighbours keeps it bounded, and smooth for whoever interpolates in a snapshot.
    void extend_pressure(Flow<Real>& flow) const {
        const Index row = flow.grid().n;
        const Index plane = row * row;
        for (const Cell& cell : closed_cells_) {
            Real* const p = flow.old_potential(cell);
            *p = (p[1] + p[-row] + p[row] + p[-plane] + p[plane] + p[-1]) * (Real{1} / 6);
        }
    }

    Load force_nodes(int component, const Sphere& sphere, double diffusion) {
        const Real* const velocity = windows_[component].velocity();
        Real* const forcing = windows_[component].forcing();
        Load load;
        const auto slip = [&](const Node& node) {
            return velocity[node.index] + forcing[node.index] - sphere.velocity_at(component, node.arm);
        };
        const auto force = [&](const Node& node, double amount) {
            forcing[node.index] = static_cast<Real>(amount);
            load.react(component, node.arm, amount);
        };
        for (const Node& node : solid_nodes_[component]) force(node, -slip(node));
        // Implicit, because the stiffness has no bound. From the outside in, one pass solves the system.
        for (const CutNode& cut : cut_nodes_[component]) {
            double laplacian = -cut.stiffness * slip(cut.node);
            for (const auto& [outer, pull] : cut.pulls) laplacian += pull * slip(outer);
            force(cut.node, diffusion * laplacian / (1 + diffusion * cut.stiffness));
        }
        return load;
    }

    WallAdvection<Real> advection_;
    std::array<Window<Real>, 3> windows_;
    std::array<std::vector<Node>, 3> solid_nodes_;
    std::array<std::vector<CutNode>, 3> cut_nodes_;  ///< The farthest from the centre first.
    std::vector<Cell> closed_cells_;                 ///< All of whose faces are solid.
};

}  // namespace spherebench::ibm
