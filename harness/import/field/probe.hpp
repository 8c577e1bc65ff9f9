#pragma once

#include "spherebench/harness/import/field/solid.hpp"
#include "spherebench/metrics/flows/mesh_flow.hpp"
#include "spherebench/metrics/sampling/revolution.hpp"

namespace spherebench::harness {

/// Reads a field anywhere, without regard to its sphere, whose place may be unknown. Points are in the code's
/// units, and may lie in any period. Components are numbered as in a Neighbourhood. The stored values
/// of an axisymmetric field are given as they stand in its plane, without being turned.
class Probe {
public:
    explicit Probe(const metrics::MeshData& data, std::optional<metrics::Revolution> revolution = {})
        : data_(data), revolution_(revolution) {}

    double diameter() const { return data_.diameter; }
    /// The shortest way from one point to an image of another, in diameters.
    metrics::Vec3 offset(metrics::Vec3 from, metrics::Vec3 to) const;
    /// Whether the point lies within the field's bounds, if perhaps in a hole.
    bool reaches(metrics::Vec3 point) const;
    std::optional<metrics::CellShape> cell_at(metrics::Vec3 point, std::size_t component = 0) const;

    /// The stored value that is nearest to a point in a cell, with its offset from `centre`.
    std::optional<StoredValue> nearest(std::size_t component, metrics::Vec3 point,
                                       metrics::Vec3 centre = {}) const;
    /// Interpolated; NaN outside the cells.
    metrics::Vec3 velocity(metrics::Vec3 point) const;
    Neighbourhood around(metrics::Vec3 centre) const;

private:
    metrics::Vec3 stored(metrics::Vec3 point) const {
        return revolution_ ? revolution_->onto_plane(point) : point;
    }
    /// A vector that is stored, as it is at a point.
    metrics::Vec3 turned_to(metrics::Vec3 point, metrics::Vec3 vector) const {
        return revolution_ ? revolution_->turned_to(point, vector) : vector;
    }
    const metrics::MeshVariable& variable(std::size_t component) const;
    double value(const metrics::Site& site, std::size_t component) const;
    /// The image of a point that lies within a variable's bounds, along the axes that have a period.
    metrics::Vec3 wrapped(metrics::Vec3 point, const metrics::Bounds& extent) const;
    void gather(std::size_t component, const metrics::Bounds& box, std::vector<metrics::Site>& found) const;

    const metrics::MeshData& data_;
    std::optional<metrics::Revolution> revolution_;
};

}  // namespace spherebench::harness
