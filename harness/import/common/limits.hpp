#pragma once

#include <cstddef>

/// What an input may hold; docs/own-results.md lists the same.
namespace spherebench::harness::limit {

/// Of a file, and of what it unpacks to.
inline constexpr std::size_t file_bytes = std::size_t{16} << 30;
/// How many times its own size a gzip file may unpack to, once past `small_file_bytes`.
inline constexpr std::size_t inflation = 300;
inline constexpr std::size_t small_file_bytes = std::size_t{64} << 20;

inline constexpr std::size_t line_bytes = std::size_t{1} << 20;
inline constexpr std::size_t lines_before_data = 10'000;
inline constexpr std::size_t columns = 10'000;
inline constexpr std::size_t rows = 50'000'000;
inline constexpr std::size_t joined_files = 100'000;
/// Of a NumPy file, and of the arrays that are unpacked from it. Both are held in memory.
inline constexpr std::size_t numpy_bytes = std::size_t{4} << 30;

inline constexpr std::size_t nodes_along_an_axis = 65'536;
/// Of a VTK grid, which is held in memory.
inline constexpr std::size_t nodes = 500'000'000;
/// The nodes along the three axes, summed over the pieces of one file.
inline constexpr std::size_t piece_coordinates = 10'000'000;
inline constexpr int xml_depth = 32;

}  // namespace spherebench::harness::limit
