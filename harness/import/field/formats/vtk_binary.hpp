#pragma once

#include "spherebench/harness/import/field/numbers.hpp"

namespace spherebench::harness::vtk {

/// How an XML file stores an array's bytes.
struct Packing {
    /// Of the counts in front of them.
    NumberType header{NumberType::natural, 4};
    /// As VTKFile names it; empty for none.
    std::string compressor;
    bool base64 = true;
};

/// Streams the `count` numbers of the array that `data` starts with. `place` names it in errors.
void unpack(std::string_view data, const Packing& packing, NumberType type, std::size_t count,
            const std::string& place, const Sink& sink);

}  // namespace spherebench::harness::vtk
