#pragma once

#include <map>
#include <mutex>
#include <set>
#include <string>

#include "spherebench/harness/campaign/fingerprint.hpp"

namespace spherebench::harness {

/// Which files of a fingerprint are the campaign's own output, and so are no change of its solver: a log to
/// which the command is redirected, or a file that the solver writes outside its folder. Code never is. The
/// record is kept in the folder of results, and any thread may use it.
class Outputs {
public:
    explicit Outputs(const Path& out);

    /// Learns of the files that this command, or another process of its session such as tee, has open to
    /// write.
    void notice_open_files(const Manifest& solver, const Fingerprint& now);

    /// Learns from the part `name`, which differs between the start of a job and its end.
    void notice_change(const Manifest& solver, const std::string& name, const Fingerprint& before,
                       const Fingerprint& after);

    /// Learns that the files which a whole job left alone are not rewritten by each job.
    void notice_untouched(const Manifest& solver, const Fingerprint& after, double job_start);

    /// `names` without those of outputs.
    std::vector<std::string> without_outputs(const Manifest& solver, std::vector<std::string> names) const;

private:
    void save() const;

    Path file_;
    std::set<Path> open_files_;
    mutable std::mutex mutex_;
    /// By solver and part: "output", "rewritten", or the checksum with which the one job that changed it left
    /// it.
    std::map<std::string, std::string> seen_;
};

}  // namespace spherebench::harness
