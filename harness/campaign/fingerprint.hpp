#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "spherebench/harness/campaign/manifest.hpp"

namespace spherebench::harness {

inline constexpr const char* fingerprint_name = "fingerprint.json";

/// fingerprint.json: what the folder's last job was started with. It holds no path of the run's or the
/// manifest's folder, so both may move.
struct Fingerprint {
    /// The command, and a checksum of each file that it depends on, by the name that a message gives it.
    std::map<std::string, std::string> parts;
    /// The size and time of each result that was there before the job, by its name in the folder.
    std::map<std::string, std::string> inherited;
    /// What every report on the run must say of its past, each to follow the run's name.
    std::vector<std::string> notes;

    /// The parts as they are now, for a run in `folder`.
    static Fingerprint take(const Manifest& solver, const protocol::Request& request, const Path& folder);
    static std::optional<Fingerprint> read(const Path& folder);
    void write(const Path& folder) const;

    /// The parts that differ, as a list for a sentence; empty if none does.
    std::string changes_since(const Fingerprint& earlier) const;

    void inherit(const Path& folder, const Path& file);
    /// Whether `file` is still as it was before the job.
    bool is_inherited(const Path& folder, const Path& file) const;
};

/// Throws InputError if an entry of the manifest's `inputs` names nothing, as a misspelt one would guard
/// nothing.
void require_inputs(const Manifest& solver, const protocol::Request& request);

}  // namespace spherebench::harness
