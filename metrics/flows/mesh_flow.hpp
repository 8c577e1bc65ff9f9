#pragma once

#include "spherebench/metrics/flows/grid_flow.hpp"
#include "spherebench/metrics/sampling/patch.hpp"

namespace spherebench::metrics {

struct MeshData {
    /// One variable of three components, or three of one.
    std::vector<MeshVariable> velocity;
    std::optional<MeshVariable> pressure;
    /// These three are in the mesh's unit of length. A period is zero along an axis that has none.
    Vec3 particle_position;
    Vec3 period;
    double diameter = 1;
    bool sharp_interface = false;
};

/// A flow on any mesh. It gives nothing inside the sphere or outside the valid cells, and uses no value from
/// there. A rectilinear mesh is sampled as GridFlow does, wherever that keeps to this rule; all else is
/// sampled by fit_locally(). A whole grid whose values run on through the wall, as those of an immersed
/// boundary do, is a GridFlow everywhere. Use it from one thread at a time.
class MeshFlow : public Flow {
public:
    explicit MeshFlow(MeshData data);
    MeshFlow(const MeshFlow&) = delete;
    MeshFlow& operator=(const MeshFlow&) = delete;

    std::optional<Vec3> velocity(Vec3 offset) const override;
    std::optional<double> pressure(Vec3 offset) const override;
    /// At the wall, if the mesh leaves the sphere out. Otherwise by the rules of GridFlow, except that a
    /// sharp wall in anything but a grid is reached by a fit to the nearest values.
    std::optional<double> wall_pressure(Vec3 direction) const override;
    std::optional<double> far_pressure(Vec3 offset) const override;
    bool belongs_to_image(Vec3 offset) const override;
    std::optional<Vec3> stored_not_finite() const override;

    const MeshData& data() const { return data_; }

private:
    Vec3 place(Vec3 offset) const { return data_.particle_position + data_.diameter * offset; }
    /// From the centre of the nearest image of the sphere, in diameters.
    Vec3 offset_of(Vec3 point) const;
    double radius_of(Vec3 point) const { return norm(offset_of(point)); }
    /// How far from the centre a value may belong to the solid, among cells of this shape.
    double solid_reach(const CellShape& cell) const;
    /// The squares of the offsets of a grid's sites.
    GridAxes squares_of(const GridPatch& grid) const;
    bool runs_through_wall(std::span<const MeshVariable> variables) const;
    GridVariable watched(const MeshVariable& variable, std::size_t component);
    bool suits_grid(const MeshVariable& variable, Vec3 offset) const;

    std::optional<CellShape> cell_at(const MeshVariable& variable, Vec3 point) const;
    /// The sites within a box, across periodic edges too, that are at least `radius` from the centre.
    void gather(const MeshVariable& variable, const Bounds& box, double radius,
                std::vector<Site>& found) const;
    /// Those that a fit may use among cells of this shape.
    void gather_fluid(const MeshVariable& variable, const Bounds& box, const CellShape& cell,
                      std::vector<Site>& found) const;
    std::optional<Vec3> fit(const MeshVariable& variable, Vec3 point, const CellShape& cell) const;
    std::optional<Vec3> sample(const MeshVariable& variable, Vec3 offset) const;
    std::optional<double> fit_at_wall(Vec3 direction, const CellShape& cell) const;
    std::optional<double> pressure_on_hole(Vec3 direction) const;
    std::optional<double> nearest_pressure(Vec3 offset, const CellShape& cell, double least_radius) const;
    std::optional<double> pressure_off_interface(Vec3 direction) const;

    MeshData data_;
    /// Whether the mesh leaves the sphere out.
    bool hollow_ = false;
    std::optional<GridFlow> grid_;
    /// Whether grid_ may use all values of the velocity, and of the pressure.
    bool whole_velocity_ = false;
    bool whole_pressure_ = false;
    /// Set when grid_ touches a value that it must not use.
    mutable bool trespassed_ = false;
};

}  // namespace spherebench::metrics
