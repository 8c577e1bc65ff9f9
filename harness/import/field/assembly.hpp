#pragma once

#include <set>

#include "spherebench/harness/import/common/options.hpp"
#include "spherebench/harness/import/field/piece.hpp"
#include "spherebench/metrics/flows/mesh_flow.hpp"

namespace spherebench::harness {

/// A field in a code's own units and axes, in which the sphere is yet to be placed.
struct StoredField {
    metrics::MeshData data;
    /// NaN if its files state none.
    double time = NAN;
    PressureUnit pressure_unit = PressureUnit::unstated;
};

/// Puts a field together from the pieces that readers hand in, and keeps only the velocity and the pressure.
class Assembly {
public:
    Assembly(std::string name, const FieldOptions& given) : options(given), name_(std::move(name)) {}

    void add(Piece piece);
    /// Reads a file that `listing` names, in whatever format. Of a grid, only the `owned` part counts.
    void include(const Path& listing, const std::string& name, const std::optional<Extent>& owned = {});
    /// The first time that is stated holds.
    void state_time(double time) { time_ = std::isnan(time_) ? time : time_; }
    /// Whether the file that is being read is a part of another.
    bool is_nested() const { return depth_ > 0; }

    StoredField finish();

    const FieldOptions& options;

private:
    struct Variable {
        std::string name;
        std::size_t components = 1;
        bool on_cells = false;
        std::vector<metrics::GridPatch> grids;
        std::vector<metrics::MeshPatch> meshes;
    };

    std::vector<const FieldArray*> wanted_of(const Piece& piece);
    void count(const Piece& piece);

    std::string name_;
    /// The velocity's one or three, and then the pressure, if there is one.
    std::vector<Variable> variables_;
    double time_ = NAN;
    PressureUnit pressure_unit_ = PressureUnit::unstated;
    std::optional<Extent> owned_;
    std::set<Path> included_;
    std::size_t depth_ = 0;
    std::size_t pieces_ = 0;
    std::size_t nodes_ = 0;
    std::size_t cells_ = 0;
    std::size_t coordinates_ = 0;
};

}  // namespace spherebench::harness
