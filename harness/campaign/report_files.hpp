#pragma once

#include <map>
#include <string>
#include <vector>

#include "spherebench/support/files.hpp"

namespace spherebench::harness {

/// The reports, plots and curves in a folder of results, by their paths from it. A list of their checksums
/// tells ours from those that the user added or changed, which are never removed or overwritten.
class ReportFiles {
public:
    explicit ReportFiles(Path out) : out_(std::move(out)) {}

    /// Removes what the last command wrote of the whole folder and of these runs.
    void remove_ours(const std::vector<std::string>& runs);

    /// Moves a file of this name into a folder kept-N beside it, and says so.
    void make_room(const Path& name) const;
    /// Lists a file that was just written.
    void claim(const Path& name);
    /// Makes room, writes and claims.
    void write(const Path& name, std::string_view text);
    /// The same without waiting for the disk, for the many small files that can be made again.
    void write_unflushed(const Path& name, std::string_view text);

    /// Stores the list.
    void save() const;

private:
    std::vector<Path> listed_files() const;

    Path out_;
    std::map<std::string, std::string> checksums_;
};

}  // namespace spherebench::harness
