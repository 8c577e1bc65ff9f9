#pragma once

#include "spherebench/harness/import/field/assembly.hpp"

namespace spherebench::harness {

/// The field of one time, which is read only when it is needed.
struct Instant {
    /// For messages and reports.
    std::string name;
    /// As a series states it; NaN if it is known only once the field is read.
    double time = NAN;
    std::function<void(Assembly&)> read;
    /// The names of its arrays, in a format where they may differ from time to time. Otherwise none.
    std::optional<std::vector<std::string>> arrays;
};

/// What tells the format of a path.
struct Clues {
    Path path;
    /// The start of a file, as text in lower case. Empty for a folder.
    std::string start;
    bool is_hdf5 = false;

    bool mention(std::string_view text) const { return !is_hdf5 && start.find(text) != std::string::npos; }
};

/// A format is one file of formats/ that defines this, and its name in the table of formats.cpp.
struct FieldFormat {
    bool (*matches)(const Clues&);
    std::vector<Instant> (*list)(const Path&);
};

/// The fields in a file or folder of any format, in the order of their times. There is one at least.
std::vector<Instant> list_instants(const Path& path);

/// The axis of an axisymmetric field passes through `axis_point`.
StoredField read_instant(const Instant& instant, const FieldOptions& options, metrics::Vec3 axis_point = {});

/// The list of a format that holds one field.
template <void (*Read)(const Path&, Assembly&)>
std::vector<Instant> one_instant(const Path& path) {
    return {{path.string(), NAN, [path](Assembly& assembly) { Read(path, assembly); }}};
}

}  // namespace spherebench::harness
