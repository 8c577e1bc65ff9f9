#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "spherebench/harness/campaign/manifest.hpp"
#include "spherebench/harness/import/results/run_past.hpp"

namespace spherebench::harness {

/// fingerprint.json: what the folder's last job was started with. It holds no path of the run's or the
/// manifest's folder, so both may move.
struct Fingerprint {
    /// The command, and a checksum of each file that it depends on, by the name that a message gives it.
    std::map<std::string, std::string> parts;
    /// The same for the files beside a plugin's manifest; none if an earlier release took it.
    std::optional<std::map<std::string, std::string>> neighbours;
    /// The size and time of each result that was there before the job, by its name in the folder.
    std::map<std::string, std::string> inherited;
    RunPast past;
    /// Where those parts and neighbours are that are single files. It is not stored.
    std::map<std::string, Path> files;

    /// The parts as they are now, for a run in `folder`.
    static Fingerprint take(const Manifest& solver, const protocol::Request& request, const Path& folder);
    static std::optional<Fingerprint> read(const Path& folder);
    void write(const Path& folder) const;

    /// The names of the parts and neighbours that differ.
    std::vector<std::string> changes_since(const Fingerprint& earlier) const;
    /// Of a part or a neighbour, which may be absent.
    std::string checksum(const std::string& name) const;
    /// Takes over one part or neighbour.
    void adopt(const std::string& name, const Fingerprint& later);

    void inherit(const Path& folder, const Path& file);
    /// Whether `file` is still as it was before the job.
    bool is_inherited(const Path& folder, const Path& file) const;
};

/// Throws InputError if an entry of the manifest's `inputs` names nothing, as a misspelt one would guard
/// nothing.
void require_inputs(const Manifest& solver, const protocol::Request& request);

}  // namespace spherebench::harness
