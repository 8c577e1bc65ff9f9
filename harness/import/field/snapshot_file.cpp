#include <algorithm>
#include <array>
#include <unordered_map>

#include "spherebench/harness/import/common/limits.hpp"
#include "spherebench/harness/import/field/fields.hpp"
#include "spherebench/harness/import/field/solid.hpp"
#include "spherebench/metrics/flows/grid_flow.hpp"
#include "spherebench/metrics/flows/spectral_flow.hpp"
#include "spherebench/protocol/snapshot.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/hdf5_datasets.hpp"

namespace spherebench::harness {
namespace {

using File = std::shared_ptr<const Hdf5Reader>;

metrics::Vec3 to_vec3(const protocol::Vector& v) {
    return {v[0], v[1], v[2]};
}

/// The values of a dataset, loaded in blocks as they are asked for.
class Blocks {
public:
    Blocks(File file, std::string name, Shape shape)
        : file_(std::move(file)), name_(std::move(name)), shape_(std::move(shape)) {}

    /// Of a row that has four values from i on; null if they lie in two blocks.
    const double* four_at(std::size_t i, std::size_t j, std::size_t k) {
        return i % edge[2] + 4 <= edge[2] ? &at(i, j, k) : nullptr;
    }

    /// The reference holds until the next call.
    const double& at(std::size_t i, std::size_t j, std::size_t k) {
        const std::size_t key = (k / edge[0] << 40) + (j / edge[1] << 20) + i / edge[2];
        if (last_ == nullptr || key != last_key_) {
            if (blocks_.size() > most_blocks) blocks_.clear();
            last_ = &blocks_[key];
            last_key_ = key;
            if (last_->values.empty()) load(*last_, {k - k % edge[0], j - j % edge[1], i - i % edge[2]});
        }
        return last_->values[(k % edge[0] * last_->count[1] + j % edge[1]) * last_->count[2] + i % edge[2]];
    }

private:
    /// Along z, y and x. HDF5 reads ahead within a plane, so flat blocks waste least.
    static constexpr std::array<std::size_t, 3> edge{2, 32, 64};
    /// 32 MiB. A picture of the wake passes through much of the field, and needs no part twice.
    static constexpr std::size_t most_blocks = 1024;

    struct Block {
        Shape count;
        std::vector<double> values;
    };

    void load(Block& block, const Shape& start) const {
        for (int axis = 0; axis < 3; ++axis)
            block.count.push_back(std::min(edge[axis], shape_[axis] - start[axis]));
        block.values.resize(block.count[0] * block.count[1] * block.count[2]);
        file_->read_slab(name_, {start, block.count}, block.values.data());
    }

    File file_;
    std::string name_;
    Shape shape_;
    std::unordered_map<std::size_t, Block> blocks_;
    Block* last_ = nullptr;
    std::size_t last_key_ = 0;
};

metrics::GridVariable read_variable(const File& file, const std::string& group) {
    metrics::GridVariable variable;
    for (int axis = 0; axis < 3; ++axis) {
        const std::string name = group + "/" + "xyz"[axis];
        const std::vector<double>& nodes = variable.coordinates[axis] =
            file->read(name, limit::nodes_along_an_axis);
        const auto disorder = std::adjacent_find(
            nodes.begin(), nodes.end(), [](double a, double b) { return !(a < b) || !std::isfinite(b - a); });
        if (nodes.size() < 4 || disorder != nodes.end()) {
            throw InputError("{}: \"{}\" must hold four or more ascending coordinates", file->path().string(),
                             name);
        }
    }
    const Shape shape{variable.coordinates[2].size(), variable.coordinates[1].size(),
                      variable.coordinates[0].size()};
    if (file->shape(group + "/values") != shape) {
        throw InputError("{}: \"{}/values\" must have the shape [z][y][x] of its coordinates, {} x {} x {}",
                         file->path().string(), group, shape[0], shape[1], shape[2]);
    }
    const auto blocks = std::make_shared<Blocks>(file, group + "/values", shape);
    variable.value = [blocks](std::size_t i, std::size_t j, std::size_t k) { return blocks->at(i, j, k); };
    variable.four_values = [blocks](std::size_t i, std::size_t j, std::size_t k) {
        return blocks->four_at(i, j, k);
    };
    return variable;
}

/// A rectilinear snapshot, which is searched plane by plane and so never held whole.
class StoredGrid : public metrics::GridFlow {
public:
    StoredGrid(File file, const metrics::GridData& data)
        : GridFlow(data), file_(std::move(file)), grids_(data) {}

    std::optional<metrics::Vec3> stored_not_finite() const override {
        for (int c = 0; c < (grids_.pressure ? 4 : 3); ++c) {
            const metrics::GridVariable& variable = c < 3 ? grids_.velocity[c] : *grids_.pressure;
            if (const auto place = search(fmt::format("{}/values", "uvwp"[c]), variable)) return place;
        }
        return std::nullopt;
    }

private:
    std::optional<metrics::Vec3> search(const std::string& name,
                                        const metrics::GridVariable& variable) const {
        const auto& [x, y, z] = variable.coordinates;
        const std::size_t rows = std::min(y.size(), (1 << 20) / x.size());
        std::vector<double> values;
        for (std::size_t k = 0; k < z.size(); ++k) {
            for (std::size_t j = 0; j < y.size(); j += rows) {
                values.resize(std::min(rows, y.size() - j) * x.size());
                file_->read_slab(name, {{k, j, 0}, {1, values.size() / x.size(), x.size()}}, values.data());
                for (std::size_t n = 0; n < values.size(); ++n) {
                    if (std::isfinite(values[n])) continue;
                    if (const auto place = in_fluid(variable, {n % x.size(), j + n / x.size(), k}))
                        return place;
                }
            }
        }
        return std::nullopt;
    }

    /// The offset of a node, unless the sphere reaches its cell.
    std::optional<metrics::Vec3> in_fluid(const metrics::GridVariable& variable,
                                          std::array<std::size_t, 3> node) const {
        protocol::Vector offset{};
        protocol::Vector cell{};
        for (int axis = 0; axis < 3; ++axis) {
            const std::vector<double>& x = variable.coordinates[axis];
            const std::size_t next = std::max<std::size_t>(node[axis], 1);
            cell[axis] = x[next] - x[next - 1];
            offset[axis] = x[node[axis]] - grids_.particle_position[axis];
            if (grids_.period[axis] > 0) offset[axis] = std::remainder(offset[axis], grids_.period[axis]);
        }
        if (norm(to_vec3(offset)) <= metrics::sphere_radius + norm(to_vec3(cell)) / 2) return std::nullopt;
        return to_vec3(offset);
    }

    File file_;
    metrics::GridData grids_;
};

std::unique_ptr<metrics::Flow> read_rectilinear(const File& file, const protocol::SnapshotHeader& header) {
    metrics::GridData data{
        .velocity = {read_variable(file, "u"), read_variable(file, "v"), read_variable(file, "w")},
        .particle_position = to_vec3(header.particle_position),
        .period = to_vec3(header.period),
        .sharp_interface = header.sharp_interface};
    if (file->has("p")) data.pressure = read_variable(file, "p");
    if (data.pressure && !file->has_attribute("interface"))
        data.sharp_interface = has_sharp_wall(neighbourhood_of(data), to_vec3(header.particle_velocity));
    return std::make_unique<StoredGrid>(file, data);
}

std::unique_ptr<metrics::Flow> read_spectral(const Hdf5Reader& file) {
    metrics::SpectralData data{.nodes = file.read("nodes", metrics::SpectralData::most_points),
                               .z = file.read("z"),
                               .r = file.read("r")};
    const Shape shape = file.shape("u");
    const std::size_t n = data.nodes.size();
    bool consistent = n >= 2 && shape.size() == 5 && shape[1] == n && shape[2] == n && shape[4] == 2 &&
                      data.z.size() == shape[0] * n * n && data.r.size() == data.z.size();
    for (int c = 0; c < 4 && consistent; ++c) {
        const std::string name(1, "uvwp"[c]);
        consistent = file.shape(name) == shape;
        data.coefficients[c] = file.read(name);
    }
    if (!consistent)
        throw InputError("{}: the shapes of its datasets disagree. The layout is in docs/files.md",
                         file.path().string());
    data.modes = static_cast<int>(shape[3]);
    return std::make_unique<metrics::SpectralFlow>(std::move(data));
}

}  // namespace

bool is_snapshot(const Path& path) {
    if (!is_hdf5_file(path)) return false;
    try {
        const Hdf5Reader file(path, Hdf5Reader::Foreign{});
        return (file.has_attribute("kind") && file.has_attribute("particle_position")) ||
               file.has("u/values") || (file.has("nodes") && file.has("r"));
    } catch (const InputError&) {
        return true;
    }
}

std::unique_ptr<metrics::Flow> open_snapshot(const Path& path) {
    const File file = std::make_shared<Hdf5Reader>(path);
    const protocol::SnapshotHeader header = protocol::read_header(*file);
    if (header.kind != "rectilinear" && header.kind != "spectral") {
        throw InputError(R"({}: "kind" is "{}". It must be rectilinear or spectral)", path.string(),
                         header.kind);
    }
    std::unique_ptr<metrics::Flow> flow =
        header.kind == "spectral" ? read_spectral(*file) : read_rectilinear(file, header);
    flow->particle_velocity = to_vec3(header.particle_velocity);
    flow->ambient_velocity = to_vec3(header.ambient_velocity);
    flow->stored_centre = to_vec3(header.particle_position);
    flow->time = header.time;
    return flow;
}

}  // namespace spherebench::harness
