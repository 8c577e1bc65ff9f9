#pragma once

#include "spherebench/support/hdf5.hpp"

/// Compound datasets, whose elements are records.
namespace spherebench {

/// A number, or an array of numbers, in each record.
struct RecordMember {
    /// Its name, after those of the records that it is nested in.
    std::vector<std::string> path;
    /// Empty for a number.
    Shape shape;
};

/// The numeric members of a dataset's records; none if it is not compound.
std::vector<RecordMember> record_members(const Path& file, const std::string& dataset);

/// The member's numbers in a box of records, one record after another.
std::vector<double> read_member(const Path& file, const std::string& dataset, const RecordMember& member,
                                const Slab& slab);

}  // namespace spherebench
