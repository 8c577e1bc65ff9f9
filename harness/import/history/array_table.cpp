#include "spherebench/harness/import/history/array_table.hpp"

#include <algorithm>

#include "spherebench/harness/import/common/limits.hpp"
#include "spherebench/harness/import/common/lookalikes.hpp"
#include "spherebench/harness/import/common/usual_names.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

/// A column within an array.
struct Source {
    const Array* array;
    /// Its first value; `count` is all ones.
    Slab slab;
    std::size_t row_axis = 0;

    std::size_t rows() const { return array->shape[row_axis]; }
    bool has_particles() const { return slab.start.size() == 3; }
};

struct Catalogue {
    std::vector<Column> columns;
    std::vector<Source> sources;
};

std::size_t particle_index(const Array& array, const Recording& recording) {
    const std::string& chosen = recording.options.particle;
    const std::size_t count = array.shape[1];
    const bool any = (chosen.empty() && count == 1) || recording.part.is_glance;
    const double index = any ? 0 : parse_number(chosen).value_or(-1);
    if (!(index >= 0 && index < static_cast<double>(count)) || index != std::floor(index)) {
        throw InputError("{}: \"{}\" holds {} particles. Choose one with --particle, from 0 to {}",
                         recording.name, array.name, count, std::max<std::size_t>(count, 1) - 1);
    }
    return static_cast<std::size_t>(index);
}

/// Named by the last part of the array's path. The slash of a unit, as in "w [m/s]", divides nothing.
Column column_of(const std::string& path) {
    const bool has_unit = path.ends_with(']') || path.ends_with(')');
    const std::size_t start = path.rfind('/', has_unit ? path.find_last_of("[(") : std::string::npos) + 1;
    Column column(path.substr(start));
    // Components that are grouped, as velocity/x, are named after their group.
    const Column grouped(Path(path.substr(0, start)).parent_path().filename().string() + column.name);
    if (is_usual_component(grouped.key)) column.key = grouped.key;
    column.name = path;
    return column;
}

/// Whether an array that cannot be read must be listed all the same, so that it is refused or doubted by
/// name.
bool may_be_needed(const Column& column) {
    return contains(usual::times, column.key) || is_usual_component(column.key) ||
           usual::is_drag(column.key) || looks_like_spin(column) || looks_like_missing_force(column, {}) ||
           looks_like_sideways_velocity(column, 'z') || looks_like_sideways_velocity(column, 'y');
}

Catalogue list_columns(const std::vector<Array>& arrays, const std::string& file) {
    constexpr std::size_t widest = 100;
    Catalogue catalogue;
    for (const Array& array : arrays) {
        const Shape& shape = array.shape;
        const std::size_t rank = shape.size();
        if (rank == 0 || rank > 3) continue;
        const std::size_t row_axis =
            rank == 2 && !array.is_member && shape[1] > shape[0] && shape[1] > 3 ? 1 : 0;
        const std::size_t column_axis = rank - 1 - row_axis;
        const std::size_t width = rank == 1 ? 1 : shape[column_axis];
        for (std::size_t c = 0; c < width && width <= widest; ++c) {
            Source source{&array, {Shape(rank, 0), Shape(rank, 1)}, row_axis};
            source.slab.start[column_axis] = c;
            Column column = column_of(array.name);
            if (width > 1 && !array.name.empty()) {
                column.name += fmt::format(":{}", c + 1);
                column.key += std::to_string(c + 1);
            }
            if (!array.read && !may_be_needed(column)) continue;
            catalogue.columns.push_back(std::move(column));
            catalogue.sources.push_back(std::move(source));
        }
        if (catalogue.columns.size() > widest * limit::columns)
            throw InputError("{}: has over the limit of {} columns. Keep those of the sphere", file,
                             widest * limit::columns);
    }
    return catalogue;
}

/// A bare array of ten columns is taken for those of history.csv, unless the options say what it is.
void name_bare_columns(std::vector<Column>& columns, const Recording& recording) {
    const auto is_bare = [](const Column& column) {
        return column.name.empty() || column.name.starts_with("arr_0:");
    };
    if (columns.size() != role::id || !std::all_of(columns.begin(), columns.end(), is_bare)) return;
    for (const auto& [key, column] : recording.options.columns) {
        if (column != "none") return;
    }
    for (std::size_t role = 0; role < role::id; ++role) columns[role] = Column(role::names[role]);
}

/// Readies the sources of the roles, and returns how many rows they have.
std::size_t prepare_sources(Catalogue& catalogue, Recording& recording) {
    ColumnMap& map = recording.map;
    const auto has_particles = [&](std::size_t i) {
        return i != ColumnMap::absent && catalogue.sources[i].has_particles();
    };
    // Along a particle axis, --particle is an index and needs no column of ids.
    const bool by_index = std::any_of(map.index.begin(), map.index.end(), has_particles);
    if (by_index) map.index[role::id] = ColumnMap::absent;
    std::optional<std::size_t> rows;
    for (std::size_t column = 0; column < catalogue.sources.size(); ++column) {
        if (!map.reads(column)) continue;
        Source& source = catalogue.sources[column];
        if (!source.array->read) {
            throw InputError(
                "{}: \"{}\" is not of float32, float64 or integers, and pickled objects are never read. Save "
                "it with astype(float)",
                recording.name, source.array->name);
        }
        if (source.rows() != rows.value_or(source.rows())) {
            throw InputError(
                "{}: \"{}\" has {} rows, but the arrays before it have {}. Write as many of each",
                recording.name, source.array->name, source.rows(), rows.value_or(0));
        }
        rows = source.rows();
        if (source.has_particles()) source.slab.start[1] = particle_index(*source.array, recording);
    }
    if (rows > limit::rows) {
        throw InputError("{}: has {} rows, over the limit of {}. Keep every tenth", recording.name,
                         rows.value_or(0), limit::rows);
    }
    if (by_index) recording.options.particle.clear();
    return recording.part.is_glance ? std::min<std::size_t>(rows.value_or(1), 1) : rows.value_or(0);
}

}  // namespace

void read_arrays(const std::vector<Array>& arrays, Recording& recording) {
    Catalogue catalogue = list_columns(arrays, recording.name);
    name_bare_columns(catalogue.columns, recording);
    const ColumnMap& map = recording.map = recording.part.match(catalogue.columns, recording.options);
    if (!map.problem.empty()) throw InputError("{}: {}", recording.name, map.problem);
    const std::size_t rows = prepare_sources(catalogue, recording);

    constexpr std::size_t block = 1 << 18;
    Recorder recorder(recording);
    std::array<std::vector<double>, role::names.size()> values;
    for (std::size_t first = 0; first < rows; first += block) {
        const std::size_t count = std::min(block, rows - first);
        const auto read_block = [&](std::size_t column, std::vector<double>& into) {
            Source& source = catalogue.sources[column];
            source.slab.start[source.row_axis] = first;
            source.slab.count[source.row_axis] = count;
            source.array->read(source.slab, into.data());
        };
        for (std::size_t role = 0; role < values.size(); ++role) {
            values[role].resize(count, role == role::time ? recording.part.time : 0);
            if (map.has(role)) read_block(map.index[role], values[role]);
        }
        for (const auto [role, column] : map.addends) {
            std::vector<double> term(count);
            read_block(column, term);
            for (std::size_t i = 0; i < count; ++i) values[role][i] += term[i];
        }
        for (std::size_t i = 0; i < count; ++i) {
            Row row;
            for (std::size_t role = 0; role < row.size(); ++role) row[role] = values[role][i];
            if (recorder.is_wanted(map.has(role::id) ? fmt::format("{}", values[role::id][i]) : "",
                                   row[role::time]))
                recorder.add(row);
        }
    }
    recorder.finish();
}

}  // namespace spherebench::harness
