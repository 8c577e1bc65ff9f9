#pragma once

#include "spherebench/harness/judge/criteria.hpp"

/// The right answer for a user's own set-up, from a bundled solver at two resolutions.
namespace spherebench::harness {

struct OwnReference : Reference {
    /// The solver and the finer of its resolutions.
    std::string solver;
    double resolution = 0;
};

/// Computes it, or takes it from the cache. The set-up must be whole, with its domain. A case that judges its
/// start is computed up to `duration` at least. Throws InputError if no solver can serve.
OwnReference own_reference(const Case& benchmark, const SetUp& set_up, double duration);

}  // namespace spherebench::harness
