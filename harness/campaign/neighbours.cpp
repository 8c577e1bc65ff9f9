#include "spherebench/harness/campaign/neighbours.hpp"

#include <algorithm>
#include <deque>
#include <fstream>
#include <set>

#include "spherebench/harness/campaign/checksum.hpp"
#include "spherebench/harness/launch/folder_lock.hpp"
#include "spherebench/harness/launch/job.hpp"
#include "spherebench/protocol/request.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/json.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

/// A manifest may lie in a home folder. No further folder is opened after this many entries, and after this
/// many bytes a file is known by its size and time. Reaching either limit takes about a second.
constexpr std::size_t most_neighbours = 20'000;
constexpr std::uintmax_t most_bytes_read = std::uintmax_t{1} << 30;

bool is_named_like_a_result(const Path& entry) {
    const std::string name = entry.filename().string();
    const std::string extension = lower_case(entry.extension().string());
    return name.starts_with('.') || name.starts_with('#') || name.ends_with('~') ||
           (extension == ".out" && (name.starts_with("slurm-") || name == "nohup.out")) ||
           contains({"__pycache__", "spherebench-runs", "report.md", "junit.xml"}, name) ||
           contains({".log", ".err", ".tex", ".pdf", ".png", ".svg", ".html"}, extension);
}

bool holds_results(const Path& folder) {
    const auto has = [&](const char* name) {
        std::error_code ignored;
        return exists(folder / name, ignored);
    };
    std::error_code ignored;
    return file_size(folder / lock_name, ignored) == 0 || (has("report.json") && has("junit.xml")) ||
           (has(protocol::request_name) && has(status_name));
}

/// A manifest, suite, tolerance file, baseline or report. What these change of a run is in its request or its
/// command.
bool is_our_json(const Path& file) {
    if (file.extension() != ".json") return false;
    try {
        const Json json = Json::read(file);
        const auto has = [&](const char* key) { return json.find(key) != nullptr; };
        const auto has_only = [&](const std::vector<std::string>& keys) {
            return std::ranges::all_of(json.members(), [&](const Json& member) {
                return member.key() == "format" || member.key() == "description" ||
                       contains(keys, member.key());
            });
        };
        if (has("runs")) {
            return (has("drift") || has("verdict") || has_only({"runs", "baseline"})) &&
                   std::ranges::all_of(json.at("runs").items(),
                                       [](const Json& run) { return run.find("case") != nullptr; });
        }
        return (has("name") && has("command") && json.at("command").type() == Json::Type::array) ||
               ((has("extends") || has("default") || has("quantities") || has("cases") || has("factors")) &&
                has_only({"source", "extends", "default", "size_factor", "factors", "quantities", "cases"}));
    } catch (const InputError&) {
        return false;
    }
}

}  // namespace

Neighbours find_neighbours(const Path& folder) {
    Neighbours found;
    std::error_code ignored;
    std::set<Path> visited{folder, "/proc", "/sys", "/dev"};
    std::size_t entries = 0;
    std::uintmax_t bytes = 0;
    // Nearest first.
    std::deque<Path> folders{folder};
    for (; !folders.empty() && entries < most_neighbours; folders.pop_front()) {
        for (const Path& entry :
             std::set<Path>{std::filesystem::directory_iterator(folders.front(), ignored), {}}) {
            if (is_named_like_a_result(entry)) continue;
            if (is_directory(entry, ignored)) {
                if (holds_results(entry) || !visited.insert(canonical(entry, ignored)).second) continue;
                folders.push_back(entry);
            } else if (is_regular_file(entry, ignored) && !is_our_json(entry)) {
                const std::uintmax_t size = file_size(entry, ignored);
                const bool is_read = size <= most_bytes_read - bytes;
                if (is_read) bytes += size;
                found.checksums[entry.lexically_relative(folder).string()] =
                    is_read ? checksum_of(entry) : stamp_of(entry);
            }
            ++entries;
        }
    }
    found.complete = folders.empty();
    return found;
}

bool is_code(const Path& file) {
    std::string start(4, '\0');
    std::error_code ignored;
    if (is_regular_file(file, ignored)) std::ifstream(file, std::ios::binary).read(start.data(), 4);
    return start == "\177ELF" || start.starts_with("#!") ||
           contains({".py",  ".sh", ".awk", ".pl",  ".lua", ".jl",  ".m",  ".r",  ".c",    ".cc",  ".cpp",
                     ".cxx", ".cu", ".h",   ".hpp", ".f",   ".f90", ".rs", ".go", ".java", ".jar", ".edp"},
                    lower_case(file.extension().string()));
}

}  // namespace spherebench::harness
