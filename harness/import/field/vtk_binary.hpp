#pragma once

#include <string>
#include <string_view>

#include "spherebench/harness/import/field/vtk_file.hpp"

namespace spherebench::harness::vtk {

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

}  // namespace spherebench::harness::vtk
