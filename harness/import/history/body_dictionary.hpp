#pragma once

#include "spherebench/harness/import/history/text_table.hpp"

/// openHFDIB-DEM writes an OpenFOAM dictionary for each body and step: bodiesInfo/TIME/bodyID.info.
namespace spherebench::harness {

/// Makes a header and one row of a dictionary. The time is not in it.
Lines tabulate_body(const Lines& lines, const std::string& name);

/// The dictionaries of one body in a case's folder, its bodiesInfo or one of its times; none if it is no such
/// folder. Throws InputError if there are several bodies and `particle` is empty.
std::vector<Path> find_body_files(const Path& folder, const std::string& particle);

}  // namespace spherebench::harness
