#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "spherebench/support/hdf5.hpp"

namespace spherebench::harness {

/// A number in each item of a NumPy array, or several in a row.
struct NpyField {
    /// Empty unless the array is structured. Nested names are joined by "/".
    std::string name;
    std::size_t offset = 0;
    std::size_t count = 1;
    /// NumPy's letter, such as 'f', 'i' or 'u'; 'O' if the array is pickled.
    char kind = 'f';
    std::size_t size = 0;
    bool big_endian = false;

    /// Whether value_at() can read it.
    bool is_number() const;
    double value_at(const char* bytes) const;
    bool operator==(const NpyField&) const = default;
};

/// What a .npy file of version 1, 2 or 3 says of itself, as numpy.lib.format describes it.
struct NpyHeader {
    Shape shape;
    bool fortran_order = false;
    bool is_pickled = false;
    std::size_t item_size = 0;
    /// Padding and dates are left out.
    std::vector<NpyField> fields;
    /// Where the items start and end.
    std::size_t start = 0;
    std::size_t end = 0;
};

inline constexpr std::string_view npy_magic = "\x93NUMPY";

/// `start` is the start of a file of `size` bytes. Throws InputError if the items do not fit in that.
NpyHeader read_npy_header(std::string_view start, std::size_t size, const std::string& name);

}  // namespace spherebench::harness
