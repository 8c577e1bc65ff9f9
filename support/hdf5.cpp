#include "spherebench/support/hdf5.hpp"

#include <lzf.h>

#include <algorithm>
#include <utility>

#include "spherebench/support/error.hpp"
#include "spherebench/support/hdf5_datasets.hpp"
#include "spherebench/support/hdf5_library.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench {
namespace {

using namespace hdf5;

/// h5py's own filter, whose third parameter is the size of a chunk.
std::size_t unpack_lzf(unsigned flags, std::size_t count, const unsigned parameters[], std::size_t size,
                       std::size_t* capacity, void** buffer) {
    if ((flags & H5Z_FLAG_REVERSE) == 0 || count < 3 || parameters[2] == 0 || size == 0) return 0;
    void* unpacked = H5allocate_memory(parameters[2], false);
    const bool whole =
        unpacked != nullptr && lzf_decompress(*buffer, size, unpacked, parameters[2]) == parameters[2];
    if (whole) std::swap(*buffer, unpacked);
    H5free_memory(unpacked);
    return whole ? *capacity = parameters[2] : 0;
}

void offer_lzf() {
    static const H5Z_class2_t filter{H5Z_CLASS_T_VERS, 32000, 0, 1, "lzf", nullptr, nullptr, unpack_lzf};
    [[maybe_unused]] static const herr_t registered = H5Zregister(&filter);
}

template <class Real>
hid_t native_type() {
    return std::is_same_v<Real, float> ? H5T_NATIVE_FLOAT : H5T_NATIVE_DOUBLE;
}

/// The group that an attribute's name starts with, and the rest.
std::pair<std::string, std::string> owner_and_name(const std::string& name) {
    const std::size_t slash = name.rfind('/');
    return {slash == std::string::npos ? "." : name.substr(0, slash), name.substr(slash + 1)};
}

hid_t open_attribute(hid_t file, const std::string& name) {
    const auto [owner, own_name] = owner_and_name(name);
    return H5Aopen_by_name(file, owner.c_str(), own_name.c_str(), H5P_DEFAULT, H5P_DEFAULT);
}

/// Access properties whose cache holds one layer of chunks, and at least one chunk. HDF5's default cache
/// holds no chunk of over 1 MiB.
Handle with_chunk_cache(hid_t dataset) {
    Handle access(H5Pcreate(H5P_DATASET_ACCESS));
    hsize_t sizes[H5S_MAX_RANK];
    const int rank = H5Pget_chunk(Handle(H5Dget_create_plist(dataset)), H5S_MAX_RANK, sizes);
    std::size_t bytes = H5Tget_size(Handle(H5Dget_type(dataset)));
    for (int axis = 0; axis < rank; ++axis) bytes *= sizes[axis];
    const std::size_t room = std::clamp<std::size_t>(64 * bytes, 16 << 20, 256 << 20);
    if (rank > 0) H5Pset_chunk_cache(access, 10'007, std::max(bytes, room), 0.75);
    return access;
}

/// The name of a filter that the dataset needs and the library lacks; empty if there is none.
std::string missing_filter(hid_t dataset) {
    const Handle properties(H5Dget_create_plist(dataset));
    for (int i = 0; i < H5Pget_nfilters(properties); ++i) {
        char name[40] = "";
        const H5Z_filter_t filter =
            H5Pget_filter2(properties, i, nullptr, nullptr, nullptr, sizeof name, name, nullptr);
        if (H5Zfilter_avail(filter) <= 0) return fmt::format("{} ({})", filter, printable(name));
    }
    return "";
}

}  // namespace

Hdf5Writer::Hdf5Writer(Path file) : path_(std::move(file)) {
    const auto lock = enter_library();
    file_ = H5Fcreate(partial_name(path_).c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, without_locking());
    check(file_);
    write_attribute("format", H5T_NATIVE_INT, Handle(H5Screate(H5S_SCALAR)), &file_format);
}

Hdf5Writer::~Hdf5Writer() {
    if (file_ < 0) return;
    const auto lock = enter_library();
    H5Fclose(file_);
    std::error_code ignored;
    std::filesystem::remove(partial_name(path_), ignored);
}

void Hdf5Writer::check(std::int64_t status) const {
    if (status < 0) throw_write_error(path_);
}

void Hdf5Writer::write_attribute(const std::string& name, std::int64_t type, std::int64_t space,
                                 const void* data) {
    const Handle attribute(H5Acreate2(file_, name.c_str(), type, space, H5P_DEFAULT, H5P_DEFAULT));
    check(H5Awrite(attribute, type, data));
}

void Hdf5Writer::attribute(const std::string& name, double value) {
    const auto lock = enter_library();
    write_attribute(name, H5T_NATIVE_DOUBLE, Handle(H5Screate(H5S_SCALAR)), &value);
}

void Hdf5Writer::attribute(const std::string& name, std::span<const double> values) {
    const auto lock = enter_library();
    write_attribute(name, H5T_NATIVE_DOUBLE, make_space({values.size()}), values.data());
}

void Hdf5Writer::attribute(const std::string& name, const std::string& text) {
    const auto lock = enter_library();
    const Handle type(H5Tcopy(H5T_C_S1));
    H5Tset_size(type, H5T_VARIABLE);
    H5Tset_cset(type, H5T_CSET_UTF8);
    const char* const characters = text.c_str();
    write_attribute(name, type, Handle(H5Screate(H5S_SCALAR)), &characters);
}

template <class Real>
void Hdf5Writer::create(const std::string& name, const Shape& shape) {
    const auto lock = enter_library();
    const Handle links(H5Pcreate(H5P_LINK_CREATE));
    H5Pset_create_intermediate_group(links, 1);
    check(Handle(H5Dcreate2(file_, name.c_str(), native_type<Real>(), make_space(shape), links, H5P_DEFAULT,
                            H5P_DEFAULT)));
}

template <class Real>
void Hdf5Writer::write_slab(const std::string& name, const Slab& slab, const Real* values) {
    const auto lock = enter_library();
    const Handle dataset(H5Dopen2(file_, name.c_str(), H5P_DEFAULT));
    check(H5Dwrite(dataset, native_type<Real>(), make_space(slab.count), select(dataset, slab), H5P_DEFAULT,
                   values));
    // Small writes are buffered, and an error in closing the dataset would go unseen.
    check(H5Dflush(dataset));
}

void Hdf5Writer::commit() {
    const auto lock = enter_library();
    check(H5Fclose(std::exchange(file_, -1)));
    publish(path_);
}

Hdf5Reader::Hdf5Reader(Path file) : Hdf5Reader(std::move(file), Foreign{}) {
    if (has_attribute("format")) require_known_format(number("format"), path_);
}

Hdf5Reader::Hdf5Reader(Path file, Foreign) : path_(std::move(file)) {
    const auto lock = enter_library();
    offer_lzf();
    file_ = H5Fopen(path_.c_str(), H5F_ACC_RDONLY, without_locking());
    if (file_ < 0) {
        throw InputError("{}: {}", path_.string(),
                         exists(path_) ? "is not a whole HDF5 file. Write or copy it again"
                                       : "does not exist. Check the path");
    }
}

Hdf5Reader::~Hdf5Reader() {
    const auto lock = enter_library();
    for (const auto& open : datasets_) H5Dclose(open.second);
    H5Fclose(file_);
}

std::int64_t Hdf5Reader::dataset(const std::string& name) const {
    for (const auto& [known, id] : datasets_) {
        if (known == name) return id;
    }
    const auto open = [&](hid_t access) {
        return check(H5Dopen2(file_, name.c_str(), access), name, "is missing");
    };
    // HDF5 fixes the cache when a dataset is first opened, so the handle that reads the chunk size is closed
    // again.
    const Handle access = with_chunk_cache(Handle(open(H5P_DEFAULT)));
    if (datasets_.size() == 16) {
        H5Dclose(datasets_.front().second);
        datasets_.erase(datasets_.begin());
    }
    return datasets_.emplace_back(name, open(access)).second;
}

std::int64_t Hdf5Reader::check(std::int64_t status, const std::string& name, const char* problem) const {
    if (status < 0) {
        throw InputError("{}: \"{}\" {}. The layout is in docs/files.md", path_.string(), name, problem);
    }
    return status;
}

bool Hdf5Reader::has_attribute(const std::string& name) const {
    const auto lock = enter_library();
    const auto [owner, own_name] = owner_and_name(name);
    return H5Aexists_by_name(file_, owner.c_str(), own_name.c_str(), H5P_DEFAULT) > 0;
}

std::vector<double> Hdf5Reader::numbers(const std::string& name, std::size_t count) const {
    const auto lock = enter_library();
    const Handle attribute(check(open_attribute(file_, name), name, "is missing"));
    if (H5Sget_simple_extent_npoints(Handle(H5Aget_space(attribute))) != static_cast<hssize_t>(count)) {
        check(-1, name, fmt::format("must hold {} number{}", count, count == 1 ? "" : "s").c_str());
    }
    std::vector<double> values(count);
    check(H5Aread(attribute, H5T_NATIVE_DOUBLE, values.data()), name, "must be numeric");
    return values;
}

std::string Hdf5Reader::text(const std::string& name) const {
    const auto lock = enter_library();
    const Handle attribute(check(open_attribute(file_, name), name, "is missing"));
    const Handle type(H5Aget_type(attribute));
    if (H5Tget_class(type) != H5T_STRING || H5Tget_size(type) > 1 << 16 ||
        H5Sget_simple_extent_npoints(Handle(H5Aget_space(attribute))) != 1) {
        check(-1, name, "must be one short string");
    }
    std::string result(H5Tget_size(type), '\0');
    if (H5Tis_variable_str(type) > 0) {
        char* characters = nullptr;
        check(H5Aread(attribute, type, &characters), name, "cannot be read");
        result = characters != nullptr ? characters : "";
        H5free_memory(characters);
    } else {
        check(H5Aread(attribute, type, result.data()), name, "cannot be read");
    }
    return std::string(trim(result.c_str()));
}

bool Hdf5Reader::has(const std::string& name) const {
    const auto lock = enter_library();
    return Handle(H5Oopen(file_, name.c_str(), H5P_DEFAULT)) >= 0;
}

std::vector<std::string> Hdf5Reader::members(const std::string& group, std::size_t limit) const {
    const auto lock = enter_library();
    std::vector<std::string> names;
    const Handle opened(H5Gopen2(file_, group.c_str(), H5P_DEFAULT));
    H5G_info_t info;
    if (opened < 0 || H5Gget_info(opened, &info) < 0) return names;
    if (info.nlinks > limit)
        check(-1, group, fmt::format("has more than the limit of {} members", limit).c_str());
    const auto visit = [](hid_t, const char* name, const H5L_info_t*, void* data) -> herr_t {
        static_cast<std::vector<std::string>*>(data)->emplace_back(name);
        return 0;
    };
    check(H5Literate(opened, H5_INDEX_NAME, H5_ITER_INC, nullptr, visit, &names), group, "is damaged");
    return names;
}

Shape Hdf5Reader::shape(const std::string& name) const {
    const auto lock = enter_library();
    const Handle dataset(check(H5Dopen2(file_, name.c_str(), H5P_DEFAULT), name, "is missing"));
    const Handle space(H5Dget_space(dataset));
    std::vector<hsize_t> sizes(
        static_cast<std::size_t>(check(H5Sget_simple_extent_ndims(space), name, "cannot be read")));
    H5Sget_simple_extent_dims(space, sizes.data(), nullptr);
    return {sizes.begin(), sizes.end()};
}

std::vector<double> Hdf5Reader::read(const std::string& name, std::size_t limit) const {
    const Shape sizes = shape(name);
    double count = 1;
    for (const std::size_t size : sizes) count *= static_cast<double>(size);
    if (sizes.empty()) check(-1, name, "must be an array");
    if (count > static_cast<double>(limit)) {
        check(-1, name, fmt::format("holds {} values, over the limit of {}", count, limit).c_str());
    }
    std::vector<double> values(static_cast<std::size_t>(count));
    if (!values.empty()) read_slab(name, {Shape(sizes.size(), 0), sizes}, values.data());
    return values;
}

template <class Real>
void Hdf5Reader::read_slab(const std::string& name, const Slab& slab, Real* values) const {
    const auto lock = enter_library();
    const hid_t open = dataset(name);
    if (H5Dread(open, native_type<Real>(), make_space(slab.count), select(open, slab), H5P_DEFAULT, values) >=
        0)
        return;
    if (const std::string filter = missing_filter(open); !filter.empty()) {
        throw InputError(
            "{}: \"{}\" is compressed with the HDF5 filter {}. Set HDF5_PLUGIN_PATH to its plugin's folder, "
            "or compress it with gzip",
            path_.string(), name, filter);
    }
    check(-1, name, "is damaged, not numeric, or not of the expected shape");
}

bool is_hdf5_file(const Path& file) {
    std::error_code unreachable;
    if (!is_regular_file(file, unreachable)) return false;
    const auto lock = enter_library();
    return H5Fis_hdf5(file.c_str()) > 0;
}

std::vector<std::string> list_datasets(const Path& file, std::size_t limit) {
    struct Listing {
        std::vector<std::string> names;
        std::size_t limit;
    } listing{{}, limit};
    const auto visit = [](hid_t root, const char* name, const H5L_info_t* link, void* data) -> herr_t {
        Listing& found = *static_cast<Listing*>(data);
        if (link->type == H5L_TYPE_HARD && Handle(H5Dopen2(root, name, H5P_DEFAULT)) >= 0)
            found.names.emplace_back(name);
        return found.names.size() > found.limit ? 1 : 0;
    };
    const auto lock = enter_library();
    const Handle root(H5Fopen(file.c_str(), H5F_ACC_RDONLY, without_locking()));
    const herr_t status = H5Lvisit(root, H5_INDEX_NAME, H5_ITER_INC, visit, &listing);
    if (status < 0) throw InputError("{}: is not a whole HDF5 file. Write or copy it again", file.string());
    if (status > 0) {
        throw InputError(
            "{}: has more than the limit of {} datasets. Copy the sphere's datasets into a new file",
            file.string(), limit);
    }
    return std::move(listing.names);
}

template void Hdf5Writer::create<float>(const std::string&, const Shape&);
template void Hdf5Writer::create<double>(const std::string&, const Shape&);
template void Hdf5Writer::write_slab(const std::string&, const Slab&, const float*);
template void Hdf5Writer::write_slab(const std::string&, const Slab&, const double*);
template void Hdf5Reader::read_slab(const std::string&, const Slab&, float*) const;
template void Hdf5Reader::read_slab(const std::string&, const Slab&, double*) const;

}  // namespace spherebench
