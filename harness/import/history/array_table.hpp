#pragma once

#include <functional>

#include "spherebench/harness/import/history/recording.hpp"
#include "spherebench/support/hdf5.hpp"

namespace spherebench::harness {

/// Numbers in a binary file, which are read only if a column of theirs is wanted.
struct Array {
    /// Empty if the file is one array.
    std::string name;
    Shape shape;
    /// Reads a box that is one number thick along all axes but one. Empty if the type cannot be read.
    std::function<void(const Slab&, double*)> read;
    /// A member of records has its rows along the first axis, however few they are.
    bool is_member = false;
};

/// Fills the recording from arrays. One of rank 1 is a column. One of rank 2 has its rows along its longer
/// side and the columns NAME:1, NAME:2, ...; one of rank 3 is [row][particle][column].
void read_arrays(const std::vector<Array>& arrays, Recording& recording);

/// The datasets of an HDF5 file, with each member of a compound one as DATASET/MEMBER.
std::vector<Array> hdf5_arrays(const Path& file);

/// The arrays in the bytes of a .npy or .npz file, with each field of a structured one by its name.
std::vector<Array> numpy_arrays(std::string bytes, const std::string& name);

}  // namespace spherebench::harness
