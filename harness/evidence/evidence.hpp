#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "spherebench/metrics/flow.hpp"
#include "spherebench/metrics/history.hpp"
#include "spherebench/setup/set_up.hpp"

namespace spherebench::harness {

/// A snapshot, opened only when it is measured.
struct FieldSource {
    std::string name;
    std::function<std::unique_ptr<metrics::Flow>()> open;
    /// The place of its history.
    std::size_t realization = 0;
};

/// How the numbers of a history relate to those in the user's file. Only messages need this.
struct FileUnits {
    /// The paper's units of time and length, in the file's.
    double time = 1, length = 1;
    /// By how much the clock was set back so that the release is at t = 0, in the paper's unit.
    double clock_shift = 0;
    /// How many rows of a held sphere were dropped from the start.
    std::size_t skipped_rows = 0;
};

/// What a run is measured from, in the paper's units, whoever computed it.
struct Evidence {
    /// One for each realization.
    std::vector<metrics::History> histories;
    /// In the order of their times. None if the user offered none.
    std::vector<FieldSource> fields;
    /// As far as the files, the flags or a request state it.
    SetUp set_up;
    /// What was assumed or dropped in reading, as sentences for the report.
    std::vector<std::string> notes;
    /// The notes that name a flag with which the file would look right.
    std::vector<std::string> hints;
    /// What could not be read without a guess, as sentences that name the flag. Any keeps the run from
    /// passing.
    std::vector<std::string> doubts;
    /// False if a record has the vertical speed alone; its u and v are then zero.
    bool has_sideways = true;
    /// One for each history. A history without an entry is in the paper's units.
    std::vector<FileUnits> units;
    /// The parts of the records that the user left out, as phrases.
    std::vector<std::string> left_out;
    /// The times that --from names.
    std::vector<double> chosen_starts;
    /// The index of the history that is being prepared.
    std::size_t preparing = 0;
    /// A history was cut where its sphere nears a floor, so a field may be from after its end.
    bool is_cut_at_floor = false;
    /// Until this time the solver took short cuts, so no value is taken.
    double transient = 0;

    FileUnits units_of(std::size_t realization) const {
        return realization < units.size() ? units[realization] : FileUnits();
    }
    /// The units of the history that is being prepared.
    FileUnits& present_units() {
        units.resize(histories.size());
        return units.at(preparing);
    }

    std::vector<FieldSource> fields_of(std::size_t realization) const {
        std::vector<FieldSource> own = fields;
        std::erase_if(own, [&](const FieldSource& field) { return field.realization != realization; });
        return own;
    }
};

}  // namespace spherebench::harness
