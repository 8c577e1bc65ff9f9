#pragma once

#include <hdf5.h>

#include <mutex>
#include <utility>

#include "spherebench/support/hdf5.hpp"

/// What the sources that call the HDF5 library share. No other header includes this one.
namespace spherebench::hdf5 {

/// Held around every call into the library.
inline std::unique_lock<std::recursive_mutex> enter_library() {
    static std::recursive_mutex mutex;
    std::unique_lock lock(mutex);
    // Closing a file on a full disk fails, and the library's exit handler would then crash on it.
    [[maybe_unused]] static const herr_t no_exit_handler = H5dont_atexit();
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
    return lock;
}

/// Owns an identifier of any kind.
class Handle {
public:
    explicit Handle(hid_t id) : id_(id) {}
    Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, -1)) {}
    ~Handle() {
        if (id_ >= 0) H5Idec_ref(id_);
    }
    operator hid_t() const { return id_; }

private:
    hid_t id_;
};

inline Handle without_locking() {
    Handle access(H5Pcreate(H5P_FILE_ACCESS));
#if H5_VERSION_GE(1, 12, 1) || (H5_VERSION_GE(1, 10, 7) && H5_VERS_MINOR == 10)
    H5Pset_file_locking(access, false, true);
#endif
    return access;
}

inline Handle make_space(const Shape& shape) {
    const std::vector<hsize_t> sizes(shape.begin(), shape.end());
    return Handle(H5Screate_simple(static_cast<int>(sizes.size()), sizes.data(), nullptr));
}

/// The slab within the dataset's space; invalid if their ranks differ.
inline Handle select(hid_t dataset, const Slab& slab) {
    Handle space(H5Dget_space(dataset));
    if (H5Sget_simple_extent_ndims(space) != static_cast<int>(slab.count.size())) return Handle(-1);
    const std::vector<hsize_t> start(slab.start.begin(), slab.start.end());
    const std::vector<hsize_t> count(slab.count.begin(), slab.count.end());
    H5Sselect_hyperslab(space, H5S_SELECT_SET, start.data(), nullptr, count.data(), nullptr);
    return space;
}

}  // namespace spherebench::hdf5
