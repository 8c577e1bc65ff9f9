// hdf5_arrays() of array_table.hpp.
#include <memory>

#include "spherebench/harness/import/common/limits.hpp"
#include "spherebench/harness/import/history/array_table.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/hdf5_datasets.hpp"
#include "spherebench/support/hdf5_records.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

/// The records are [row] or [row][particle], and the member's components make the last axis.
Array member_array(const Path& file, const std::string& dataset, Shape shape, const RecordMember& member) {
    const std::size_t width = member.shape.empty() ? 1 : member.shape.front();
    shape.push_back(width);
    const auto read = [=](Slab slab, double* values) {
        const std::size_t component = slab.start.back();
        slab.start.pop_back();
        slab.count.pop_back();
        const std::vector<double> all = read_member(file, dataset, member, slab);
        for (std::size_t row = 0; row < slab.count.front(); ++row) values[row] = all[row * width + component];
    };
    return {dataset + "/" + join(member.path, "/"), shape, read, true};
}

}  // namespace

std::vector<Array> hdf5_arrays(const Path& path) {
    const auto file = std::make_shared<Hdf5Reader>(path, Hdf5Reader::Foreign{});
    if (file->has_attribute("particle_position") && file->has_attribute("kind"))
        throw InputError("{}: is a snapshot, not a history. Give it with --field", path.string());
    std::vector<Array> arrays;
    for (const std::string& dataset : list_datasets(path, limit::columns)) {
        const Shape shape = file->shape(dataset);
        const std::vector<RecordMember> members = record_members(path, dataset);
        if (members.empty())
            arrays.push_back({dataset, shape, [=](const Slab& slab, double* values) {
                                  file->read_slab(dataset, slab, values);
                              }});
        for (const RecordMember& member : members) {
            if (!shape.empty() && member.shape.size() < 2)
                arrays.push_back(member_array(path, dataset, shape, member));
        }
    }
    return arrays;
}

}  // namespace spherebench::harness
