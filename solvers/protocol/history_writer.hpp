#pragma once

#include <cstdint>

#include "spherebench/protocol/sphere_state.hpp"
#include "spherebench/support/files.hpp"

namespace spherebench::protocol {

/// Writes history.csv, one whole row at a time, so that the harness can follow it.
class HistoryWriter {
public:
    /// Starts the file anew; or, for a resumed run, keeps its first `bytes` and drops the rest. With
    /// `of_force`, the rows hold the force on a fixed sphere in place of the motion.
    explicit HistoryWriter(Path file, std::uint64_t bytes = 0, bool of_force = false);
    HistoryWriter(const HistoryWriter&) = delete;
    HistoryWriter& operator=(const HistoryWriter&) = delete;
    ~HistoryWriter();

    void append(double time, const SphereState& sphere);

    /// Flushes the file to the disk and returns its size, for a checkpoint to record.
    std::uint64_t sync();

private:
    void write(std::string_view text);

    Path path_;
    int descriptor_ = -1;
    std::uint64_t bytes_;
    bool of_force_;
};

}  // namespace spherebench::protocol
