#include "spherebench/harness/campaign/fingerprint.hpp"

#include <lzma.h>

#include <algorithm>
#include <fstream>
#include <set>

#include "spherebench/harness/import/common/input_file.hpp"
#include "spherebench/harness/launch/folder_lock.hpp"
#include "spherebench/harness/launch/process.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

using Texts = std::map<std::string, std::string>;

constexpr const char* absent = "absent";

std::uint64_t add_to_checksum(std::string_view bytes, std::uint64_t sum) {
    return lzma_crc64(reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size(), sum);
}

/// A program that may be run but not read is known by its size and time.
std::string stamp_of(const Path& file) {
    std::error_code error;
    const auto time = last_write_time(file, error).time_since_epoch().count();
    return error ? absent : fmt::format("{} {}", file_size(file, error), time);
}

std::string checksum_of(const Path& file) {
    std::ifstream stream(file, std::ios::binary);
    std::string block(1 << 16, '\0');
    std::uint64_t sum = 0;
    while (stream.read(block.data(), static_cast<std::streamsize>(block.size())).gcount() > 0)
        sum = add_to_checksum({block.data(), static_cast<std::size_t>(stream.gcount())}, sum);
    return stream.eof() ? fmt::format("{:016x}", sum) : stamp_of(file);
}

std::vector<Path> find_input(const Manifest& solver, const std::string& input,
                             const protocol::Request& request) {
    const Path path = solver.folder / solver.fill(input, request, ".");
    std::error_code ignored;
    if (exists(path, ignored)) return {path};
    const bool is_below = path.string().starts_with((solver.folder / "").string());
    return find_files(solver.folder, is_below ? path.lexically_relative(solver.folder) : path, true);
}

/// Adds a file, or the files below a folder but for hidden ones, Python's caches and spherebench's results.
void add_files(const Path& path, const Path& name, std::set<Path>& visited, Texts& checksums) {
    std::error_code ignored;
    if (is_regular_file(path, ignored)) checksums[name.string()] = checksum_of(path);
    if (!is_directory(path, ignored) || exists(path / lock_name, ignored) ||
        !visited.insert(canonical(path)).second)
        return;
    const std::set<Path> entries{std::filesystem::directory_iterator(path, ignored), {}};
    for (const Path& entry : entries) {
        const std::string leaf = entry.filename().string();
        if (!leaf.starts_with('.') && leaf != "__pycache__")
            add_files(entry, name / leaf, visited, checksums);
    }
}

std::string checksum_of_input(const std::vector<Path>& paths) {
    std::set<Path> visited;
    Texts checksums;
    for (const Path& path : paths) {
        // The name of a single file or folder says nothing that the manifest does not.
        add_files(path, paths.size() > 1 ? path.parent_path().filename() / path.filename() : Path(), visited,
                  checksums);
    }
    std::uint64_t sum = 0;
    for (const auto& [name, checksum] : checksums)
        sum = add_to_checksum(checksum, add_to_checksum(name, sum));
    return fmt::format("{:016x}", sum);
}

/// What may name a file within an option such as --deck=FILE or a line of shell, but for what that writes to.
std::vector<std::string> names_within(const std::string& word) {
    constexpr const char* separators = " \t\n\"'`=,:;|&()<>@";
    std::vector<std::string> names;
    for (std::size_t start = word.find_first_not_of(separators); start != word.npos;) {
        const std::size_t end = word.find_first_of(separators, start);
        const std::size_t before = start == 0 ? word.npos : word.find_last_not_of(" \t\"'", start - 1);
        if (before == word.npos || word[before] != '>') names.push_back(word.substr(start, end - start));
        start = word.find_first_not_of(separators, end);
    }
    if (const std::size_t equals = word.find('='); equals != word.npos)
        names.push_back(word.substr(equals + 1));
    // A short option with its value attached, as in -i{manifest_dir}/deck.
    if (word.size() > 2 && word[0] == '-') names.push_back(word.substr(2));
    return names;
}

/// The file that a solver in `folder` opens or starts by this name; empty if there is none, or it is the
/// run's own.
Path file_named(const std::string& name, const Path& folder) {
    // Most words are no path, and some are too long for one.
    constexpr std::size_t longest_name = 255;
    if (name.find('/') == name.npos)
        return name.empty() || name.size() > longest_name ? Path() : find_program(name, folder);
    std::error_code ignored;
    const Path file = weakly_canonical(absolute(folder / name), ignored);
    const Path within = file.lexically_relative(weakly_canonical(absolute(folder), ignored));
    const bool is_virtual = file.string().starts_with("/proc/") || file.string().starts_with("/sys/");
    return is_regular_file(file, ignored) && !is_virtual && !within.empty() && *within.begin() == ".."
               ? file
               : Path();
}

/// The command, with the manifest's folder as its placeholder where it is spelt out.
std::vector<std::string> movable_command(const Manifest& solver) {
    const std::string folder = solver.folder.string() + "/";
    const std::string placeholder = "{manifest_dir}/";
    std::vector<std::string> words = solver.command;
    for (std::string& word : words) {
        for (std::size_t at = word.find(folder); at != word.npos && folder != "//";
             at = word.find(folder, at + placeholder.size()))
            word.replace(at, folder.size(), placeholder);
    }
    return words;
}

Json to_json(const Texts& texts) {
    Json json = Json::object();
    for (const auto& [key, text] : texts) json.set(key, text);
    return json;
}

Texts texts_of(const Json& json) {
    Texts texts;
    for (const Json& member : json.members()) texts[member.key()] = member.string();
    return texts;
}

}  // namespace

Fingerprint Fingerprint::take(const Manifest& solver, const protocol::Request& request, const Path& folder) {
    // So that an upgrade which computes the same does not cost a campaign.
    if (solver.bundled && solver.numerics)
        return {{{"the version of its solver's numerics", std::to_string(*solver.numerics)}}};

    const std::vector<std::string> command = movable_command(solver);
    Texts parts{{"its command", Json::array(command).dump()},
                {"its manifest's inputs", Json::array(solver.inputs).dump()},
                {"its program", checksum_of(solver.expand(solver.command, request, folder).front())}};
    for (std::size_t i = 1; i < command.size(); ++i) {
        // A whole word counts even before it names a file; a part of one is as likely to be an output.
        const Path file = file_named(solver.fill(command[i], request, folder), folder);
        parts[command[i]] = file.empty() ? absent : checksum_of(file);
        for (const std::string& name : names_within(command[i])) {
            if (parts.contains(name)) continue;
            const Path part = file_named(solver.fill(name, request, folder), folder);
            if (!part.empty()) parts[name] = checksum_of(part);
        }
    }
    for (const std::string& input : solver.inputs)
        parts["the input " + input] = checksum_of_input(find_input(solver, input, request));
    return {parts};
}

std::optional<Fingerprint> Fingerprint::read(const Path& folder) {
    if (!exists(folder / fingerprint_name)) return std::nullopt;
    const Json json = Json::read(folder / fingerprint_name);
    return Fingerprint{texts_of(json.at("parts")), texts_of(json.at("inherited")),
                       json.at("notes").strings()};
}

void Fingerprint::write(const Path& folder) const {
    Json::object(
        {{"parts", to_json(parts)}, {"inherited", to_json(inherited)}, {"notes", Json::array(notes)}})
        .write(folder / fingerprint_name);
}

std::string Fingerprint::changes_since(const Fingerprint& earlier) const {
    std::vector<std::string> changed;
    std::vector<std::string> gone;
    for (const auto& [name, value] : earlier.parts) {
        const auto now = parts.find(name);
        if (now == parts.end()) {
            gone.push_back(name);
        } else if (now->second != value) {
            changed.push_back(name);
        }
    }
    // The words of a command that has changed need no mention of their own.
    return join(changed.empty() ? gone : changed, " and ");
}

void Fingerprint::inherit(const Path& folder, const Path& file) {
    if (exists(file)) inherited[file.lexically_relative(folder).string()] = stamp_of(file);
}

bool Fingerprint::is_inherited(const Path& folder, const Path& file) const {
    const auto found = inherited.find(file.lexically_relative(folder).string());
    return found != inherited.end() && found->second == stamp_of(file);
}

void require_inputs(const Manifest& solver, const protocol::Request& request) {
    for (const std::string& input : solver.inputs) {
        if (!find_input(solver, input, request).empty()) continue;
        throw InputError(R"(the solver {}: "{}" in "inputs" names no file in {}. Correct the manifest)",
                         solver.name, input, solver.folder.string());
    }
}

}  // namespace spherebench::harness
