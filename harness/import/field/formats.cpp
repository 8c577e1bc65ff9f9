#include "spherebench/harness/import/field/formats.hpp"

#include "spherebench/harness/import/common/input_file.hpp"
#include "spherebench/harness/import/field/symmetry.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/hdf5_datasets.hpp"
#include "spherebench/support/text.hpp"
#include "spherebench/support/unicode.hpp"

namespace spherebench::harness {

namespace format {
extern const FieldFormat amrex, openfoam, paraview_collection, paraview_series, plain_hdf5, vtk_hdf,
    vtk_legacy, vtk_xml, xdmf;
}  // namespace format

namespace {

/// The first that matches reads the path.
constexpr std::array formats{
    &format::vtk_legacy,      &format::paraview_collection,
    &format::vtk_xml,         &format::xdmf,
    &format::paraview_series, &format::amrex,
    &format::openfoam,        &format::vtk_hdf,
    &format::plain_hdf5,
};

constexpr const char* conversion_advice =
    "Open it in ParaView, and save the fluid's cells as .vtu or .vtm with Save Data";

/// Refuses the formats that we recognize but do not read. They are told by a file's first bytes or its
/// extension.
void refuse_other_formats(const Clues& clues) {
    struct Other {
        const char* name;
        std::string_view start;
        std::vector<std::string> endings;
    };
    static const std::vector<Other> others{{"CGNS",
                                            "\xC0\xA8\xA3\xA9"
                                            "adf",
                                            {".cgns"}},
                                           {"NetCDF or Exodus", "cdf", {".nc", ".e", ".exo", ".ex2"}},
                                           {"EnSight", "", {".case", ".encas"}},
                                           {"Tecplot", "#!tdv", {".plt", ".szplt", ".tec"}},
                                           {"Nek5000", "#std", {".nek5000"}},
                                           {"Fluent", "", {".cas", ".cas.gz", ".cas.h5", ".dat.h5"}},
                                           {"Silo", "<<pdb", {".silo"}},
                                           {"ADIOS", "", {".bp"}},
                                           {"PLOT3D", "", {".xyz", ".q"}}};
    for (const Other& other : others) {
        const bool named = std::any_of(
            other.endings.begin(), other.endings.end(),
            [&](const std::string& ending) { return lower_case(clues.path.string()).ends_with(ending); });
        if (named || (!other.start.empty() && clues.start.starts_with(other.start)))
            throw InputError("{}: is in the format of {}, which is not read. {}", clues.path.string(),
                             other.name, conversion_advice);
    }
}

}  // namespace

std::vector<Instant> list_instants(const Path& path) {
    Clues clues{path};
    std::error_code unreachable;
    if (is_regular_file(path, unreachable)) {
        clues.is_hdf5 = is_hdf5_file(path);
        clues.start = lower_case(decode_text(InputFile(path).peek()));
    }
    // Other formats are built on HDF5, and must not pass for plain datasets.
    if (clues.is_hdf5) refuse_other_formats(clues);
    for (const FieldFormat* one : formats) {
        if (!one->matches(clues)) continue;
        std::vector<Instant> instants = one->list(path);
        if (instants.empty()) throw InputError("{}: lists no field. Write it again", path.string());
        if (instants.size() > limit::instants)
            throw InputError("{}: lists more than the limit of {} times. List only the last ones",
                             path.string(), limit::instants);
        const auto is_timed = [](const Instant& instant) { return !std::isnan(instant.time); };
        if (std::all_of(instants.begin(), instants.end(), is_timed))
            std::stable_sort(instants.begin(), instants.end(),
                             [](const Instant& a, const Instant& b) { return a.time < b.time; });
        return instants;
    }
    if (!exists(path, unreachable)) throw InputError("{}: does not exist. Check the path", path.string());
    refuse_other_formats(clues);
    throw InputError(
        "{}: is neither a snapshot nor a field of VTK, XDMF, HDF5, OpenFOAM or AMReX. Check the path. If it "
        "is a field: {}",
        path.string(), conversion_advice);
}

StoredField read_instant(const Instant& instant, const FieldOptions& options, metrics::Vec3 axis_point) {
    Assembly assembly(instant.name, options, axis_point);
    assembly.state_time(instant.time);
    instant.read(assembly);
    StoredField field = assembly.finish();
    if (field.revolution) complete_plane(field, instant.name, axis_point);
    return field;
}

}  // namespace spherebench::harness
