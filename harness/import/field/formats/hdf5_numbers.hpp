#pragma once

#include "spherebench/harness/import/field/numbers.hpp"
#include "spherebench/support/hdf5.hpp"

namespace spherebench::harness {

using SharedHdf5 = std::shared_ptr<const Hdf5Reader>;

SharedHdf5 open_hdf5(const Path& file);

/// All of a dataset, or `rows` of its first index from `first`.
Numbers hdf5_numbers(const SharedHdf5& file, const std::string& dataset);
Numbers hdf5_numbers(const SharedHdf5& file, const std::string& dataset, std::size_t first, std::size_t rows);

}  // namespace spherebench::harness
