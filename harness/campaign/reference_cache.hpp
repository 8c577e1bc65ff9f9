#pragma once

#include "spherebench/results/reference.hpp"

/// Computed references, kept between commands. Any number of commands may use the cache at once, and whatever
/// goes wrong with it costs only time.
namespace spherebench::harness {

/// The regime, values, uncertainty and curves that were stored under this key, if they are whole.
std::optional<Reference> find_in_cache(const std::string& key);

void store_in_cache(const std::string& key, const Reference& reference);

}  // namespace spherebench::harness
