#pragma once

#include "spherebench/harness/launch/job.hpp"
#include "spherebench/protocol/request.hpp"

namespace spherebench::harness {

inline constexpr const char* fingerprint_name = "fingerprint.json";
inline constexpr const char* start_field_name = "start-field.h5";

/// The folder of a run, or of one of its realizations: its names, its state, and which of its files are ours.
class RunFolder {
public:
    explicit RunFolder(Path path) : path_(std::move(path)) {}

    static std::string seed_name(unsigned seed);
    /// Whether the harness keeps a file of this name there, as opposed to a solver or a user.
    static bool is_record(const std::string& name);

    /// The folders of its seeds, by their numbers; itself if it has none.
    std::vector<Path> realizations() const;
    /// A seed that is absent between two others.
    std::optional<std::string> missing_seed() const;
    /// The last leg that was asked of its solver, if any.
    std::optional<protocol::Request> request() const;
    /// The state of a job of it that has not ended well. Empty if all have, or if it had no job.
    std::string unfinished_state() const;

    Path curves() const { return path_ / "curves"; }
    /// The folders with the files of earlier starts count from 1.
    Path attempt(int number) const;
    int attempts() const;
    /// Moves all but the attempts and the lock.
    void move_files(const Path& to) const;

private:
    Path path_;
};

}  // namespace spherebench::harness
