#pragma once

#include "spherebench/harness/import/history/text_table.hpp"

/// The files of OpenFOAM's function objects forces and forceCoeffs. Each `head` is in lower case.
namespace spherebench::harness {

/// OpenFOAM.com's force.dat, which begins with the total; or its moment.dat, which is refused.
bool is_foam_force(std::string_view head);
void prepare_foam_force(const Path& file, std::string_view head, Recording& recording);

/// OpenFOAM.org's forces.dat, which lists the parts of the force and then those of the moment.
bool is_foam_force_parts(std::string_view head);
void prepare_foam_force_parts(const Path& file, std::string_view head, Recording& recording);
Lines sum_foam_force_parts(const Lines& lines, const std::string& name);

/// Either line's coefficients, whose header gives the speed, the area and the directions.
bool is_foam_coefficients(std::string_view head);
void prepare_foam_coefficients(const Path& file, std::string_view head, Recording& recording);

}  // namespace spherebench::harness
