#include "spherebench/harness/import/field/formats/hdf5_numbers.hpp"

#include "spherebench/harness/import/common/input_file.hpp"
#include "spherebench/harness/import/field/piece.hpp"
#include "spherebench/support/error.hpp"

namespace spherebench::harness {
namespace {

std::size_t volume(const Shape& shape, std::size_t from_axis) {
    double count = 1;
    for (std::size_t axis = from_axis; axis < shape.size(); ++axis) count *= static_cast<double>(shape[axis]);
    return static_cast<std::size_t>(std::min(count, 1e18));
}

/// Reads a box in slices of a few MB, along the first of its axes that is longer than one.
void stream_slab(const Hdf5Reader& file, const std::string& dataset, Slab slab, const Sink& sink) {
    std::size_t axis = 0;
    while (axis + 1 < slab.count.size() && slab.count[axis] == 1) ++axis;
    const std::size_t row = volume(slab.count, axis + 1);
    const std::size_t end = slab.start[axis] + slab.count[axis];
    std::vector<double> values;
    for (; row > 0 && slab.start[axis] < end; slab.start[axis] += slab.count[axis]) {
        slab.count[axis] = std::min((1 << 19) / row + 1, end - slab.start[axis]);
        values.resize(slab.count[axis] * row);
        file.read_slab(dataset, slab, values.data());
        sink(values);
    }
}

}  // namespace

SharedHdf5 open_hdf5(const Path& file) {
    return std::make_shared<Hdf5Reader>(file, Hdf5Reader::Foreign{});
}

Numbers hdf5_numbers(const SharedHdf5& file, const std::string& dataset) {
    const Shape shape = file->shape(dataset);
    return hdf5_numbers(file, dataset, 0, shape.empty() ? 1 : shape[0]);
}

Numbers hdf5_numbers(const SharedHdf5& file, const std::string& dataset, std::size_t first,
                     std::size_t rows) {
    const Shape shape = file->shape(dataset);
    Slab slab{Shape(shape.size()), shape};
    if (!shape.empty()) {
        slab.start[0] = first;
        slab.count[0] = rows;
    }
    const std::size_t count = volume(slab.count, 0);
    const std::string place = fmt::format("{}: {}", file->path().string(), excerpt(dataset));
    const auto stream = [=](const Sink& sink) {
        as_count(static_cast<double>(count), limit::cell_entries, place + ": its length");
        if (shape.empty()) {
            double value = 0;
            file->read_slab(dataset, slab, &value);
            return sink({&value, 1});
        }
        if (first + rows > shape[0])
            throw InputError("{} has {} rows, and needs {}. Write or copy the file again", place, shape[0],
                             first + rows);
        stream_slab(*file, dataset, slab, sink);
    };
    return {count, place, stream};
}

}  // namespace spherebench::harness
