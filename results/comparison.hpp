#pragma once

#include "spherebench/results/results.hpp"

namespace spherebench {

/// The runs of one folder, under a label that no other version of the comparison has.
struct Version {
    std::string label;
    std::vector<RunResult> runs;
};

/// What became of an error. It is `unclear` where the change lies within the values' uncertainty, and `none`
/// where there are no two errors against the same reference.
enum class ErrorTrend { none, same, fell, rose, unclear };

/// What one version has of a quantity. A number that it lacks is NaN.
struct Reading {
    double value = NAN;
    /// From the version before; of a curve, the largest change and where that lies.
    double change = NAN;
    std::string place;
    /// The change over the size of the earlier value.
    double relative_change = NAN;
    /// Positive where the value's magnitude is too large; of a curve, the size of its largest error.
    double error = NAN;
    ErrorTrend trend = ErrorTrend::none;
};

struct ComparedQuantity {
    enum class Type { value, curve, cost };

    std::string name;
    Type type = Type::value;
    int decimals = 5;
    /// NaN unless the versions agree on it.
    double reference = NAN;
    /// Of a curve: its name among the run's, and the one column that is meant, if not all are.
    std::string curve, column;
    /// The curve was measured in a field, and not in the history.
    bool is_of_flow = false;
    /// One for each version that has the run.
    std::vector<Reading> readings;
};

/// A run that several versions have, with the same set-up. It points into the versions.
struct SharedRun {
    std::vector<std::string> labels;
    std::vector<const RunResult*> runs;
    std::vector<ComparedQuantity> quantities;
    /// Sentences on what differs besides the version, and on what was therefore not compared.
    std::vector<std::string> notes;
};

/// A run that is compared with no other.
struct LoneRun {
    std::string label;
    const RunResult* run = nullptr;
    /// In a sentence.
    std::string reason;
};

struct Comparison {
    std::vector<std::string> labels;
    std::vector<SharedRun> shared;
    std::vector<LoneRun> unshared;
};

}  // namespace spherebench
