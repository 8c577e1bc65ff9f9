#pragma once

#include <string>

#include "spherebench/harness/evidence/evidence.hpp"

/// Times and lengths for messages. Each takes the paper's units, and adds the file's value where that
/// differs.
namespace spherebench::harness {

/// A time as the file has it and as --until takes it, with enough digits to tell a tenth of a time unit.
std::string in_file(double time, const FileUnits& units, int least_digits = 0);

/// As in "t = 12.8 (0.0731 in your file)".
std::string time_text(double time, const FileUnits& units, int digits = 6);
/// As in "from t = 2 to 4 (0.0114 to 0.0228 in your file)".
std::string window_text(metrics::Window window, const FileUnits& units, int digits = 6);
/// As in "40 more time units (0.228 in your file's unit)", where `noun` is "more time units".
std::string duration_text(double duration, const FileUnits& units, const char* noun = "time units");
/// As in "7.5 diameters (0.113 in your file's unit)".
std::string length_text(double length, const FileUnits& units, int digits = 2);

}  // namespace spherebench::harness
