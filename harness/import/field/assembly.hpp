#pragma once

#include <set>

#include "spherebench/harness/import/field/section.hpp"
#include "spherebench/metrics/flows/mesh_flow.hpp"
#include "spherebench/support/error.hpp"

namespace spherebench::harness {

/// A field in a code's own units and axes, in which the sphere is yet to be placed.
struct StoredField {
    metrics::MeshData data;
    /// NaN if its files state none.
    double time = NAN;
    PressureUnit pressure_unit = PressureUnit::unstated;
    /// Set if the data are a plane through the axis of an axisymmetric flow. The axis passes through the
    /// origin, and each component of the velocity is a variable of its own.
    std::optional<metrics::Revolution> revolution;
    /// Whether a field that was not given as axisymmetric has the shape of one.
    bool may_be_wedge = false;
};

/// A field has only flat cells, and was not given as axisymmetric. The message still lacks its remedy.
class FlatField : public InputError {
public:
    using InputError::InputError;
};

/// Puts a field together from the pieces that readers hand in, and keeps only the velocity and the pressure.
class Assembly {
public:
    /// The axis of an axisymmetric field passes through `axis_point`.
    Assembly(std::string name, const FieldOptions& given, metrics::Vec3 axis_point)
        : options(given), name_(std::move(name)), axis_point_(axis_point) {}

    void add(Piece piece);
    /// Says that the pieces to come hold different arrays, as when each has a grid or a file of its own.
    void expect_parts() { has_parts_ = true; }
    /// Reads a file that `listing` names, in whatever format. Of a grid, only the `owned` part counts.
    void include(const Path& listing, const std::string& name, const std::optional<Extent>& owned = {});
    /// The first time that is stated holds.
    void state_time(double time) { time_ = std::isnan(time_) ? time : time_; }
    /// Whether to skip PolyData. In a file that is a part of another, it is a boundary or the particles.
    bool skips_surfaces() const { return depth_ > 0 && !reads_surfaces_; }

    StoredField finish();

    const FieldOptions& options;

private:
    struct Variable {
        std::size_t components = 1;
        std::vector<metrics::GridPatch> grids;
        std::vector<metrics::MeshPatch> meshes;
    };

    void take(Piece piece);
    void take_held_pieces();
    void choose(const std::vector<FieldArray>& arrays, const std::string& file);
    /// The piece's arrays that were chosen; null for one that it lacks.
    std::vector<const FieldArray*> wanted_of(const Piece& piece) const;
    Section section_of(const Piece& piece);
    void count(const Piece& piece);

    std::string name_;
    metrics::Vec3 axis_point_;
    std::vector<FieldArray> offered_;
    ArrayChoice choice_;
    /// One or three for the velocity, and then one for the pressure, if there is any.
    std::vector<Variable> variables_;
    double time_ = NAN;
    std::optional<metrics::Revolution> revolution_;
    /// Whether all pieces so far are one cell thick around x, y and z.
    std::array<bool, 3> is_thin_{true, true, true};
    /// These wait for finish(), when it is known what else the field holds.
    std::vector<Piece> parts_;
    std::vector<Piece> flat_pieces_;
    std::vector<std::pair<Path, std::string>> surfaces_;
    bool has_parts_ = false;
    bool has_flat_piece_ = false;
    bool reads_surfaces_ = false;
    std::optional<Extent> owned_;
    std::set<Path> included_;
    std::size_t depth_ = 0;
    std::size_t pieces_ = 0;
    std::size_t nodes_ = 0;
    std::size_t cells_ = 0;
    std::size_t coordinates_ = 0;
};

}  // namespace spherebench::harness
