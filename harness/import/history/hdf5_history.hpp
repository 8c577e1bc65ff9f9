#pragma once

#include "spherebench/harness/import/history/recording.hpp"

namespace spherebench::harness {

/// Reads a history from HDF5 datasets. One of rank 1 is a column. One of rank 2 has its rows along its longer
/// side and the columns NAME:1, NAME:2, ...; one of rank 3 is [row][particle][column].
Recording read_hdf5_history(const Path& file, const ImportOptions& options);

}  // namespace spherebench::harness
