#include "spherebench/support/hdf5_records.hpp"

#include "spherebench/support/error.hpp"
#include "spherebench/support/hdf5_library.hpp"

namespace spherebench {
namespace {

using namespace hdf5;

constexpr std::size_t deepest_nesting = 8;

void add_members(hid_t record, const std::vector<std::string>& outer, std::vector<RecordMember>& members) {
    const auto count = static_cast<unsigned>(std::max(H5Tget_nmembers(record), 0));
    for (unsigned i = 0; i < count; ++i) {
        RecordMember member{outer};
        char* const name = H5Tget_member_name(record, i);
        member.path.emplace_back(name != nullptr ? name : "");
        H5free_memory(name);
        const Handle type(H5Tget_member_type(record, i));
        H5T_class_t kind = H5Tget_class(type);
        if (kind == H5T_COMPOUND && outer.size() < deepest_nesting) add_members(type, member.path, members);
        if (kind == H5T_ARRAY) {
            hsize_t sizes[H5S_MAX_RANK];
            member.shape.assign(sizes, sizes + std::max(H5Tget_array_dims2(type, sizes), 0));
            kind = H5Tget_class(Handle(H5Tget_super(type)));
        }
        if (kind == H5T_FLOAT || kind == H5T_INTEGER) members.push_back(std::move(member));
    }
}

/// A record that holds the member alone, as doubles. The library matches members by their names.
Handle type_in_memory(const RecordMember& member, std::size_t depth = 0) {
    if (depth == member.path.size()) {
        const std::vector<hsize_t> sizes(member.shape.begin(), member.shape.end());
        return Handle(sizes.empty() ? H5Tcopy(H5T_NATIVE_DOUBLE)
                                    : H5Tarray_create2(H5T_NATIVE_DOUBLE, static_cast<unsigned>(sizes.size()),
                                                       sizes.data()));
    }
    const Handle inner = type_in_memory(member, depth + 1);
    Handle record(H5Tcreate(H5T_COMPOUND, H5Tget_size(inner)));
    H5Tinsert(record, member.path[depth].c_str(), 0, inner);
    return record;
}

}  // namespace

std::vector<RecordMember> record_members(const Path& file, const std::string& dataset) {
    const auto lock = enter_library();
    const Handle root(H5Fopen(file.c_str(), H5F_ACC_RDONLY, without_locking()));
    const Handle type(H5Dget_type(Handle(H5Dopen2(root, dataset.c_str(), H5P_DEFAULT))));
    std::vector<RecordMember> members;
    if (H5Tget_class(type) == H5T_COMPOUND) add_members(type, {}, members);
    return members;
}

std::vector<double> read_member(const Path& file, const std::string& dataset, const RecordMember& member,
                                const Slab& slab) {
    const auto lock = enter_library();
    const Handle root(H5Fopen(file.c_str(), H5F_ACC_RDONLY, without_locking()));
    const Handle open(H5Dopen2(root, dataset.c_str(), H5P_DEFAULT));
    std::size_t count = 1;
    for (const Shape* shape : {&slab.count, &member.shape}) {
        for (const std::size_t size : *shape) count *= size;
    }
    std::vector<double> values(count);
    if (H5Dread(open, type_in_memory(member), make_space(slab.count), select(open, slab), H5P_DEFAULT,
                values.data()) < 0) {
        throw InputError(
            "{}: \"{}\" is damaged, or is compressed with a filter that this HDF5 library lacks. Write it "
            "again, without compression or with gzip",
            file.string(), dataset);
    }
    return values;
}

}  // namespace spherebench
