// VTKHDF: images, unstructured grids, refined blocks and lists of those, with their steps.
#include <map>

#include "spherebench/harness/import/field/formats.hpp"
#include "spherebench/harness/import/field/formats/hdf5_numbers.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

/// A group with a Type, at one of its steps.
class Group {
public:
    Group(SharedHdf5 file, const std::string& path, std::size_t step)
        : file_(std::move(file)), path_(path + "/"), step_(step) {}

    /// Its blocks, or else itself.
    std::vector<Group> leaves() const {
        if (!contains({"MultiBlockDataSet", "PartitionedDataSetCollection"}, type())) return {*this};
        std::vector<Group> blocks;
        for (const std::string& name : file_->members(path_, limit::pieces)) {
            const Group block(file_, path_ + name, step_);
            if (file_->has_attribute(block.path_ + "Type") && block.type() != "PolyData")
                blocks.push_back(block);
        }
        return blocks;
    }

    std::vector<double> times() const {
        return has("Steps/Values") ? file_->read(path_ + "Steps/Values", limit::instants)
                                   : std::vector<double>();
    }

    void read(Assembly& assembly) const {
        for (const std::string& name : file_->members(path_ + "FieldData", limit::columns)) {
            if (is_time(name)) assembly.state_time(load<double>(rows("FieldData/" + name, 0, 1)).at(0));
        }
        if (type() == "ImageData") return read_image(assembly);
        if (type() == "UnstructuredGrid") return read_meshes(assembly);
        if (type() == "OverlappingAMR" && !has("Steps")) return read_levels(assembly);
        refuse_dataset(has("Steps") ? type() + " with steps" : type(), name_);
    }

private:
    /// The first row that the next piece takes from each dataset.
    using Cursors = std::map<std::string, std::size_t>;

    bool has(const std::string& name) const { return file_->has(path_ + name); }
    std::string type() const {
        if (file_->has_attribute(path_ + "Type")) return file_->text(path_ + "Type");
        return has("Connectivity") ? "UnstructuredGrid" : "ImageData";
    }
    Numbers rows(const std::string& name, std::size_t first, std::size_t count) const {
        return hdf5_numbers(file_, path_ + name, first, count);
    }

    std::size_t entry(const std::string& name, std::size_t row) const {
        const std::vector<double> values = load<double>(rows(name, row, 1));
        return as_count(values.empty() ? NAN : values[0], std::size_t{1} << 48,
                        name_ + ": an entry of " + name);
    }
    std::size_t at_step(const std::string& name, std::size_t fallback) const {
        return has("Steps/" + name) ? entry("Steps/" + name, step_) : fallback;
    }

    /// Calls `make` with each array's path, and whether it is on cells. `rank` is that of an array of
    /// scalars.
    template <class Make>
    void add_arrays(Piece& piece, std::size_t rank, const Make& make) const {
        for (const bool on_cells : {false, true}) {
            const std::string group = on_cells ? "CellData" : "PointData";
            for (const std::string& name : file_->members(path_ + group, limit::columns)) {
                const Shape shape = file_->shape(fmt::format("{}{}/{}", path_, group, name));
                piece.arrays.push_back(
                    {name, shape.size() > rank ? shape.back() : 1, on_cells, make(group, name, on_cells)});
            }
        }
    }

    void read_image(Assembly& assembly) const {
        Piece piece{name_};
        piece.set_image(to_extent(file_->numbers(path_ + "WholeExtent", 6), name_),
                        file_->numbers(path_ + "Origin", 3), file_->numbers(path_ + "Spacing", 3),
                        file_->has_attribute(path_ + "Direction") ? file_->numbers(path_ + "Direction", 9)
                                                                  : std::vector<double>());
        const bool stepped = has("Steps");
        add_arrays(piece, stepped ? 4 : 3, [&](const std::string& group, const std::string& name, bool) {
            const std::string dataset = group + "/" + name;
            return stepped ? rows(dataset, at_step(group + "Offsets/" + name, step_), 1)
                           : hdf5_numbers(file_, path_ + dataset);
        });
        // The arrays of a flat image may have one index fewer, so their shape does not tell their components.
        for (FieldArray& array : piece.arrays) {
            const std::size_t tuples = count_tuples(*piece.extent, array.on_cells);
            if (tuples > 0 && array.values.count % tuples == 0)
                array.components = array.values.count / tuples;
        }
        assembly.add(std::move(piece));
    }

    /// The next rows of a dataset that the pieces share. `start` is where the first piece's are.
    Numbers take(Cursors& cursors, const std::string& name, std::size_t start, std::size_t count) const {
        std::size_t& cursor = cursors.try_emplace(name, start).first->second;
        cursor += count;
        return rows(name, cursor - count, count);
    }

    void read_meshes(Assembly& assembly) const {
        const std::size_t first = at_step("PartOffsets", 0);
        const std::size_t all = hdf5_numbers(file_, path_ + "NumberOfCells").count;
        // Without a count, the steps either share one mesh or have as many parts each.
        const std::size_t steps = times().size();
        const bool shared =
            steps < 2 || !has("Steps/PartOffsets") || entry("Steps/PartOffsets", steps - 1) == 0;
        const std::size_t parts =
            as_count(static_cast<double>(at_step("NumberOfParts", shared ? all : all / steps)), limit::pieces,
                     name_ + ": the number of parts");
        Cursors cursors;
        for (std::size_t part = first; part < first + parts; ++part) {
            const std::size_t points = entry("NumberOfPoints", part);
            const std::size_t cells = as_count(static_cast<double>(entry("NumberOfCells", part)),
                                               limit::cells, name_ + ": the number of cells");
            const auto indices = [&](const char* name, std::size_t start, std::size_t count) {
                return load<std::uint32_t>(take(cursors, name, start, count));
            };
            const std::size_t first_cell = at_step("CellOffsets", 0);
            Piece piece{name_};
            piece.set_points(take(cursors, "Points", at_step("PointOffsets", 0), points));
            piece.mesh->types = load<std::uint8_t>(take(cursors, "Types", first_cell, cells));
            piece.mesh->starts = indices("Offsets", first_cell + first, cells + 1);
            piece.mesh->nodes = indices("Connectivity", at_step("ConnectivityIdOffsets", 0),
                                        entry("NumberOfConnectivityIds", part));
            if (has("PolyhedronOffsets")) {
                const auto counted = [&](const char* name, const char* counts, std::size_t extra) {
                    const std::size_t start =
                        cursors.contains(name) ? 0 : sum_before(counts, first) + extra * first;
                    return indices(name, start, entry(counts, part) + extra);
                };
                piece.set_polyhedra(counted("PolyhedronOffsets", "NumberOfCells", 1),
                                    counted("PolyhedronToFaces", "NumberOfPolyhedronToFaceIds", 0),
                                    counted("FaceOffsets", "NumberOfFaces", 1),
                                    counted("FaceConnectivity", "NumberOfFaceConnectivityIds", 0));
            }
            add_arrays(piece, 1, [&](const std::string& group, const std::string& name, bool on_cells) {
                const std::size_t start = at_step(fmt::format("{}Offsets/{}", group, name),
                                                  on_cells ? first_cell : at_step("PointOffsets", 0));
                return take(cursors, fmt::format("{}/{}", group, name), start, on_cells ? cells : points);
            });
            assembly.add(std::move(piece));
        }
    }

    std::size_t sum_before(const char* counts, std::size_t part) const {
        std::size_t sum = 0;
        for (const std::uint32_t count : load<std::uint32_t>(rows(counts, 0, part))) sum += count;
        return sum;
    }

    void read_levels(Assembly& assembly) const {
        const std::vector<double> origin = file_->numbers(path_ + "Origin", 3);
        for (int number = 0; has(fmt::format("Level{}", number)); ++number) {
            const Group level(file_, fmt::format("{}Level{}", path_, number), 0);
            const std::vector<double> boxes = file_->read(level.path_ + "AMRBox", 6 * limit::pieces);
            Cursors cursors;
            for (std::size_t at = 0; at + 6 <= boxes.size(); at += 6) {
                const double* const box = &boxes[at];
                Piece piece{name_};
                piece.set_image(
                    to_extent({box[0], box[1] + 1, box[2], box[3] + 1, box[4], box[5] + 1}, name_), origin,
                    file_->numbers(level.path_ + "Spacing", 3));
                level.add_arrays(piece, 1,
                                 [&](const std::string& group, const std::string& name, bool on_cells) {
                                     return level.take(cursors, fmt::format("{}/{}", group, name), 0,
                                                       count_tuples(*piece.extent, on_cells));
                                 });
                assembly.add(std::move(piece));
            }
        }
    }

    SharedHdf5 file_;
    std::string name_ = file_->path().string();
    std::string path_;
    std::size_t step_;
};

std::vector<Instant> list_vtk_steps(const Path& path) {
    std::vector<double> times;
    for (const Group& leaf : Group(open_hdf5(path), "VTKHDF", 0).leaves()) {
        if (times.empty()) times = leaf.times();
    }
    if (times.empty()) times = {NAN};
    std::vector<Instant> instants;
    for (std::size_t step = 0; step < times.size(); ++step) {
        const auto read = [path, step](Assembly& assembly) {
            for (const Group& leaf : Group(open_hdf5(path), "VTKHDF", step).leaves()) leaf.read(assembly);
        };
        instants.push_back(
            {times.size() == 1 ? path.string() : fmt::format("{} at time {}", path.string(), times[step]),
             times[step], read});
    }
    return instants;
}

}  // namespace

namespace format {
extern const FieldFormat vtk_hdf{
    [](const Clues& clues) { return clues.is_hdf5 && open_hdf5(clues.path)->has("VTKHDF"); }, list_vtk_steps};
}

}  // namespace spherebench::harness
