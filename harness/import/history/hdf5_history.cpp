#include "spherebench/harness/import/history/hdf5_history.hpp"

#include <algorithm>

#include "spherebench/harness/import/common/limits.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/hdf5.hpp"
#include "spherebench/support/hdf5_datasets.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

/// A column within a dataset.
struct Source {
    std::string dataset;
    /// Its first value; `count` is all ones.
    Slab slab;
    std::size_t row_axis = 0;
    std::size_t rows = 0;
};

struct Catalogue {
    std::vector<Column> columns;
    std::vector<Source> sources;
};

std::size_t particle_index(const Hdf5Reader& file, const std::string& dataset, std::size_t count,
                           const std::string& chosen) {
    const double index = chosen.empty() && count == 1 ? 0 : parse_number(chosen).value_or(-1);
    if (!(index >= 0 && index < static_cast<double>(count)) || index != std::floor(index)) {
        throw InputError("{}: \"{}\" holds {} particles. Choose one with --particle, from 0 to {}",
                         file.path().string(), dataset, count, count - 1);
    }
    return static_cast<std::size_t>(index);
}

Catalogue list_columns(const Hdf5Reader& file) {
    constexpr std::size_t widest = 100;
    Catalogue catalogue;
    for (const std::string& dataset : list_datasets(file.path(), limit::columns)) {
        const Shape shape = file.shape(dataset);
        const std::size_t rank = shape.size();
        if (rank == 0 || rank > 3) continue;
        const std::size_t row_axis = rank == 2 && shape[1] > shape[0] && shape[1] > 3 ? 1 : 0;
        const std::size_t column_axis = rank - 1 - row_axis;
        const std::size_t width = rank == 1 ? 1 : shape[column_axis];
        for (std::size_t c = 0; c < width && width <= widest; ++c) {
            Source source{dataset, {Shape(rank, 0), Shape(rank, 1)}, row_axis, shape[row_axis]};
            source.slab.start[column_axis] = c;
            Column column(Path(dataset).filename().string());
            column.name = dataset;
            if (width > 1) {
                column.name += fmt::format(":{}", c + 1);
                column.key += std::to_string(c + 1);
            }
            catalogue.columns.push_back(std::move(column));
            catalogue.sources.push_back(std::move(source));
        }
    }
    return catalogue;
}

}  // namespace

Recording read_hdf5_history(const Path& path, const ImportOptions& options) {
    const Hdf5Reader file(path, Hdf5Reader::Foreign{});
    if (file.has_attribute("particle_position") && file.has_attribute("kind"))
        throw InputError("{}: is a snapshot, not a history. Give it with --field", path.string());
    Catalogue catalogue = list_columns(file);
    Recording recording{.name = path.string(), .options = options, .format = "hdf5"};
    // Along a particle axis, --particle is an index and needs no column of ids.
    ImportOptions by_index = options;
    by_index.particle.clear();
    by_index.columns.emplace("id", "none");
    const std::size_t velocity = match_columns(catalogue.columns, by_index).index[role::velocity];
    if (velocity != ColumnMap::absent && catalogue.sources[velocity].slab.start.size() == 3)
        recording.options = by_index;
    const ColumnMap& map = recording.map = match_columns(catalogue.columns, recording.options);
    if (!map.problem.empty()) throw InputError("{}: {}", path.string(), map.problem);

    const std::size_t rows = catalogue.sources[map.index[role::time]].rows;
    if (rows > limit::rows)
        throw InputError("{}: has {} rows, over the limit of {}. Keep every tenth", path.string(), rows,
                         limit::rows);
    for (const std::size_t column : map.index) {
        if (column == ColumnMap::absent) continue;
        Source& source = catalogue.sources[column];
        if (source.rows != rows) {
            throw InputError("{}: \"{}\" has {} rows, but the time has {}. Write as many of each",
                             path.string(), source.dataset, source.rows, rows);
        }
        if (source.slab.start.size() == 3)
            source.slab.start[1] =
                particle_index(file, source.dataset, file.shape(source.dataset)[1], options.particle);
    }

    constexpr std::size_t block = 1 << 18;
    Recorder recorder(recording);
    std::array<std::vector<double>, role::names.size()> values;
    for (std::size_t first = 0; first < rows; first += block) {
        const std::size_t count = std::min(block, rows - first);
        for (std::size_t role = 0; role < values.size(); ++role) {
            values[role].resize(count);
            if (!map.has(role)) continue;
            Source& source = catalogue.sources[map.index[role]];
            source.slab.start[source.row_axis] = first;
            source.slab.count[source.row_axis] = count;
            file.read_slab(source.dataset, source.slab, values[role].data());
        }
        for (std::size_t i = 0; i < count; ++i) {
            Row row;
            for (std::size_t role = 0; role < row.size(); ++role) row[role] = values[role][i];
            if (!map.has(role::id) ||
                recorder.is_wanted(fmt::format("{}", values[role::id][i]), row[role::time]))
                recorder.add(row);
        }
    }
    recorder.finish();
    return recording;
}

}  // namespace spherebench::harness
