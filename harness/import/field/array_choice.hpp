#pragma once

#include "spherebench/harness/import/common/options.hpp"
#include "spherebench/harness/import/field/piece.hpp"

namespace spherebench::harness {

struct ArrayChoice {
    /// One of three components, or three of one.
    std::vector<const FieldArray*> velocity;
    const FieldArray* pressure = nullptr;
};

/// The arrays that the options name, or else those of the usual names. Of two with one name it takes the
/// cells', from which a writer interpolates the points'.
ArrayChoice choose_arrays(const std::vector<FieldArray>& arrays, const FieldOptions& options,
                          const std::string& file);

}  // namespace spherebench::harness
