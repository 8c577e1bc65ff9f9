#include "spherebench/harness/campaign/out_folder.hpp"

#include <algorithm>
#include <array>
#include <ctime>
#include <list>

#include "spherebench/harness/launch/folder_lock.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

/// Whether the folder is new.
bool make_folder(const Path& folder) {
    std::error_code error;
    const bool created = create_directories(folder, error);
    if (error)
        throw InputError("{}: cannot be created: {}. Give another folder with --out", folder.string(),
                         error.message());
    return created;
}

/// Holds the folder until the program ends.
void lock_for_good(const Path& out) {
    static std::list<FolderLock> locks;
    // A command that was just killed needs a moment to let go.
    if (locks.emplace_back(out, 0.5).held()) return;
    throw InputError(
        "{}: is in use by another spherebench command. Wait for it, or give another folder with --out",
        out.string());
}

bool holds_nothing(const Path& out) {
    return is_directory(out) && std::all_of(std::filesystem::directory_iterator(out), {},
                                            [](const Path& entry) { return entry.filename() == lock_name; });
}

}  // namespace

void require_unused(const std::optional<std::string>& given) {
    if (!given || !exists(Path(*given)) || holds_nothing(*given)) return;
    throw InputError(
        "{}: exists and is not an empty folder; results are never overwritten. Give another with --out, or "
        "continue its runs with `run --resume`",
        *given);
}

Path reopen_out_folder(const std::string& given) {
    make_folder(given);
    lock_for_good(given);
    return given;
}

Path create_out_folder(const std::optional<std::string>& given) {
    if (given) {
        require_unused(given);
        Path out = reopen_out_folder(*given);
        // Another command may have come and gone since.
        require_unused(given);
        return out;
    }
    const std::time_t now = std::time(nullptr);
    std::array<char, 32> stamp{};
    std::strftime(stamp.data(), stamp.size(), "%Y%m%d-%H%M%S", std::localtime(&now));
    for (int attempt = 1;; ++attempt) {
        Path out =
            Path("spherebench-runs") / (stamp.data() + (attempt > 1 ? fmt::format("-{}", attempt) : ""));
        if (!make_folder(out)) continue;
        lock_for_good(out);
        return out;
    }
}

std::string folder_name(const std::string& name) {
    std::string safe = name.substr(0, 150);
    for (char& c : safe) {
        if (c == '/' || c == '\\' || static_cast<unsigned char>(c) < ' ') c = '_';
    }
    const bool reserved = safe.empty() || safe.starts_with('.') || safe.starts_with("report.") ||
                          contains({"plots", "junit.xml"}, safe);
    return reserved ? "_" + safe : safe;
}

}  // namespace spherebench::harness
