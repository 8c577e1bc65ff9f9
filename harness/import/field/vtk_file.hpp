#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

/// VTK image and rectilinear files, legacy and XML. Every failure is an InputError that names the file.
namespace spherebench::harness::vtk {

struct Array {
    std::string name;
    std::size_t components = 1;
    bool on_cells = false;
    /// Decodes the values, with x running fastest. It needs the file's text.
    std::function<std::vector<float>()> load;
};

/// A box of the grid.
struct Piece {
    /// The index of its first node in the whole grid.
    std::array<long, 3> start{};
    std::array<std::vector<double>, 3> nodes;
    std::vector<Array> arrays;
};

struct Contents {
    std::vector<Piece> pieces;
    /// The files of the pieces, if this is a parallel file's index.
    std::vector<std::string> sources;
    /// NaN if the file states none.
    double time = NAN;
};

Contents parse_legacy(std::string_view text, const std::string& name);
Contents parse_xml(std::string_view text, const std::string& name);

// What the two parsers share.

/// How a number is stored.
struct NumberType {
    enum Kind { real, integer, natural } kind = real;
    std::size_t bytes = 4;
    bool big_endian = false;

    /// The bits of the number at `first`.
    std::uint64_t bits(const char* first) const;
    double value(const char* first) const;
};

/// How an XML file stores an array's bytes.
struct Packing {
    /// Of the counts in front of them.
    NumberType header{NumberType::natural, 4};
    /// As VTKFile names it; empty for none.
    std::string compressor;
    bool base64 = true;
};

/// The `size` bytes of the array that `data` starts with. `place` names it in errors.
std::string unpack(std::string_view data, const Packing& packing, std::size_t size, const std::string& place);

/// `bytes` as numbers; Real is float or double.
template <class Real>
void append_binary(std::string_view bytes, NumberType type, std::vector<Real>& values);

/// Removes the next word from `text`, and returns it.
std::string_view take_word(std::string_view& text);

/// Removes `count` numbers from `text`. `place` names them in errors.
template <class Real>
std::vector<Real> take_numbers(std::string_view& text, std::size_t count, const std::string& place);

/// The number of nodes or cells, which must be within the limits.
std::size_t count_tuples(const std::array<double, 3>& nodes, bool cells, const std::string& name);

std::vector<double> even_nodes(double origin, double spacing, long first, std::size_t count);

bool is_time(const std::string& array_name);

/// Refuses, and says how to resample, a kind of dataset that we do not read.
[[noreturn]] void refuse_dataset(std::string_view kind, const std::string& name);

/// Refuses a grid whose axes are not those of its coordinates.
void require_aligned(const std::vector<double>& direction, const std::string& name);

}  // namespace spherebench::harness::vtk
