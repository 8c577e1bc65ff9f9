// OpenFOAM's time folders and cases, whole or decomposed, with the values of their cells.
#include <numeric>

#include "spherebench/harness/import/common/columns.hpp"
#include "spherebench/harness/import/common/input_file.hpp"
#include "spherebench/harness/import/field/formats.hpp"
#include "spherebench/harness/import/field/formats/foam_file.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

using Indices = std::vector<std::uint32_t>;

std::vector<Path> entries_of(const Path& folder) {
    std::error_code no_folder;
    std::vector<Path> entries(std::filesystem::directory_iterator(folder, no_folder), {});
    std::sort(entries.begin(), entries.end());
    return entries;
}

bool is_folder(const Path& path) {
    std::error_code unreachable;
    return is_directory(path, unreachable);
}

std::optional<double> time_of(const Path& folder) {
    const std::optional<double> time = parse_number(folder.filename().string());
    return time && std::isfinite(*time) ? time : std::nullopt;
}

/// The names of a folder's time folders, by their times.
std::map<double, std::string> times_in(const Path& folder) {
    std::map<double, std::string> times;
    for (const Path& entry : entries_of(folder)) {
        if (time_of(entry) && is_folder(entry)) times[*time_of(entry)] = entry.filename().string();
    }
    return times;
}

/// A part of the mesh: a case, a rank's folder, or one block of the files that ranks share.
struct Domain {
    Path folder;
    std::size_t block = 0;
};

/// How many ranks write into a folder: processor3, processors8, or processors8_4-7. Zero for any other.
std::size_t ranks_in(const Path& folder) {
    const std::string name = folder.filename().string();
    if (!name.starts_with("processor")) return 0;
    if (name[9] != 's') return parse_number(name.substr(9)) ? 1 : 0;
    const std::vector<std::string> range =
        split(name.substr(std::min(name.find('_'), name.size() - 1) + 1), '-');
    const double count = range.size() == 2
                             ? parse_number(range[1]).value_or(NAN) - parse_number(range[0]).value_or(NAN) + 1
                             : parse_number(name.substr(10)).value_or(NAN);
    return count > 0 && count <= limit::pieces ? static_cast<std::size_t>(count) : 0;
}

std::vector<Domain> ranks_of(const Path& case_folder) {
    std::vector<Domain> ranks;
    for (const Path& entry : entries_of(case_folder)) {
        for (std::size_t block = 0; block < ranks_in(entry); ++block) ranks.push_back({entry, block});
    }
    return ranks;
}

/// A moving mesh has some of its files in time folders, and the latest up to that time holds.
FoamFile mesh_file(const Domain& domain, double time, const std::string& name) {
    std::vector<std::string> places{"constant"};
    for (const auto& [earlier, folder] : times_in(domain.folder)) {
        if (earlier <= time) places.push_back(folder);
    }
    for (auto place = places.rbegin(); place != places.rend(); ++place) {
        for (const std::string& file : {name, name + ".gz"}) {
            const Path path = domain.folder / *place / "polyMesh" / file;
            if (is_regular_file(path)) return {path, domain.block};
        }
    }
    throw InputError("{}: is missing. Copy the case's mesh with its time folder",
                     (domain.folder / "constant/polyMesh" / name).string());
}

/// Each face names the cell on its inner side and, unless it is a boundary, the one on its outer side.
void read_mesh(const Domain& domain, double time, Piece& piece) {
    piece.set_points(mesh_file(domain, time, "points").take_list(3, false));
    Indices face_starts;
    Indices face_points;
    mesh_file(domain, time, "faces").take_faces(face_starts, face_points);
    const std::array sides{load<std::uint32_t>(mesh_file(domain, time, "owner").take_list(1, true)),
                           load<std::uint32_t>(mesh_file(domain, time, "neighbour").take_list(1, true))};
    const std::size_t faces = face_starts.size() - 1;
    if (sides[0].size() != faces || sides[1].size() > faces)
        piece.refuse_mesh("the files faces, owner and neighbour have lengths that do not match");
    Indices cell_starts{0};
    for (const Indices& side : sides) {
        for (const std::size_t cell : side) {
            if (cell >= std::min(faces, limit::cells))
                piece.refuse_mesh(fmt::format(
                    "a face names the cell {}, which is more than the number of faces or the limit allows",
                    cell));
            cell_starts.resize(std::max(cell_starts.size(), cell + 2));
            ++cell_starts[cell + 1];
        }
    }
    std::partial_sum(cell_starts.begin(), cell_starts.end(), cell_starts.begin());
    Indices cell_faces(cell_starts.back());
    Indices next = cell_starts;
    for (const Indices& side : sides) {
        for (std::uint32_t face = 0; face < side.size(); ++face) cell_faces[next[side[face]]++] = face;
    }
    piece.mesh->types.assign(cell_starts.size() - 1, metrics::Mesh::polyhedron);
    piece.mesh->starts.assign(cell_starts.size(), 0);
    piece.set_polyhedra(cell_starts, cell_faces, face_starts, face_points);
}

/// The components of a file's values in the cells: 1 or 3, or else 0. Only its start is read.
std::size_t components_of(const Path& file) {
    if (!is_regular_file(file)) return 0;
    const InputFile input(file);
    const auto is_of = [&](const char* kind) {
        return input.peek().substr(0, 4096).find(kind) != std::string::npos;
    };
    return is_of("volVectorField") ? 3 : is_of("volScalarField") ? 1 : 0;
}

/// By the entry `dimensions` at a file's start: the powers of mass, length and time, or names of units.
PressureUnit pressure_unit_of(const Path& file) {
    const InputFile input(file);
    const std::string start = lower_case(input.peek().substr(0, 4096));
    const std::size_t open = start.find('[', start.find("dimensions", start.find("volscalarfield")));
    if (open == std::string::npos) return PressureUnit::unstated;
    const std::string unit = simplified(start.substr(open, start.find(']', open) - open));
    const auto is_one_of = [&](std::initializer_list<const char*> starts) {
        return std::any_of(starts.begin(), starts.end(),
                           [&](const char* one) { return unit.starts_with(one); });
    };
    // Without their signs and blanks: [0 2 -2 ...] and [1 -1 -2 ...].
    return is_one_of({"022", "m2s2", "kinematicpressure"}) ? PressureUnit::per_density
           : is_one_of({"112", "kg", "pa", "pressure"})    ? PressureUnit::pascal
                                                           : PressureUnit::unstated;
}

std::string array_name(const Path& file) {
    return (file.extension() == ".gz" ? file.stem() : file.filename()).string();
}

void read_domain(const Domain& domain, const std::string& time_name, Assembly& assembly) {
    const Path folder = domain.folder / time_name;
    if (!is_folder(folder))
        throw InputError("{}: is missing. Give a time that every rank has written", folder.string());
    Piece piece{folder.string()};
    read_mesh(domain, *time_of(folder), piece);
    const std::size_t cells = piece.mesh->types.size();
    for (const Path& file : entries_of(folder)) {
        const std::size_t components = components_of(file);
        if (components == 0) continue;
        const auto stream = [=](const Sink& sink) {
            const Numbers values = FoamFile(file, domain.block).take_internal_field(components, cells);
            if (values.count != cells * components)
                throw InputError("{}: has {} values, but the mesh has {} cells. Give the mesh of this time",
                                 file.string(), values.count / components, cells);
            values.stream(sink);
        };
        piece.arrays.push_back({array_name(file),
                                components,
                                true,
                                {cells * components, file.string(), stream},
                                std::nullopt,
                                pressure_unit_of(file)});
    }
    assembly.add(std::move(piece));
}

/// The names of the fields in a time folder.
std::vector<std::string> arrays_in(const Path& folder) {
    std::vector<std::string> names;
    for (const Path& file : entries_of(folder)) names.push_back(array_name(file));
    return names;
}

/// What a path stands for: a case, and one of its times or all.
struct Selection {
    explicit Selection(const Path& given) {
        // "." and ".." have no name to go by, and any other path stays as the user wrote it.
        Path path = given.lexically_normal();
        if (!path.has_filename()) path = path.parent_path();
        if (path.filename() == "." || path.filename() == ".." || path.parent_path().empty())
            path = (absolute(path) / "").lexically_normal().parent_path();
        if (path.extension() == ".foam" || path.extension() == ".OpenFOAM") path = path.parent_path();
        if (time_of(path) && !is_folder(path / "constant") && ranks_of(path).empty()) {
            time_name = path.filename().string();
            path = path.parent_path();
        }
        by_ranks = ranks_in(path) > 0;
        folder = !by_ranks ? path : path.has_parent_path() ? path.parent_path() : ".";
        ranks = ranks_of(folder);
    }

    Path folder;
    std::string time_name;
    bool by_ranks = false;
    std::vector<Domain> ranks;
};

bool is_foam_case(const Clues& clues) {
    const bool is_marker = clues.path.extension() == ".foam" || clues.path.extension() == ".OpenFOAM";
    std::error_code unreachable;
    if (clues.path.empty() || (is_regular_file(clues.path, unreachable) && !is_marker))
        return clues.mention("foamfile");
    const Selection selection(clues.path);
    if (!selection.time_name.empty() && is_folder(clues.path)) {
        const std::vector<Path> files = entries_of(clues.path);
        if (std::any_of(files.begin(), files.end(), components_of)) return true;
    }
    return !selection.ranks.empty() || is_folder(selection.folder / "constant/polyMesh");
}

std::vector<Instant> list_foam_case(const Path& path) {
    if (is_regular_file(path) && path.extension() != ".foam" && path.extension() != ".OpenFOAM")
        throw InputError("{}: is one file of an OpenFOAM case. Give its time folder, or the case's",
                         path.string());
    const Selection selection(path);
    std::map<double, Instant> by_time;
    const auto add_times = [&](const std::vector<Domain>& domains) {
        for (const auto& [time, name] : times_in(domains[0].folder)) {
            if (!selection.time_name.empty() && time != time_of(selection.time_name)) continue;
            const std::vector<std::string> arrays = arrays_in(domains[0].folder / name);
            // A function object may write beside the ranks, at a time that is not reconstructed.
            if (by_time.contains(time) && !may_hold_velocity(arrays, {})) continue;
            by_time[time] = {(selection.folder / name).string(), time,
                             [domains, time_name = name](Assembly& assembly) {
                                 for (const Domain& domain : domains)
                                     read_domain(domain, time_name, assembly);
                             },
                             arrays};
        }
    };
    if (!selection.ranks.empty()) add_times(selection.ranks);
    if (!selection.by_ranks) add_times({{selection.folder}});
    if (by_time.empty())
        throw InputError("{}: is not a time folder of an OpenFOAM case, and contains none. Check the path",
                         path.string());
    // The initial conditions are no solution, and may be written with macros.
    if (by_time.size() > 1) by_time.erase(0);
    std::vector<Instant> instants;
    instants.reserve(by_time.size());
    for (const auto& entry : by_time) instants.push_back(entry.second);
    return instants;
}

}  // namespace

namespace format {
extern const FieldFormat openfoam{is_foam_case, list_foam_case};
}

}  // namespace spherebench::harness
