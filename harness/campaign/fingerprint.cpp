#include "spherebench/harness/campaign/fingerprint.hpp"

#include <set>

#include "spherebench/harness/campaign/checksum.hpp"
#include "spherebench/harness/campaign/neighbours.hpp"
#include "spherebench/harness/import/common/input_file.hpp"
#include "spherebench/harness/launch/folder_lock.hpp"
#include "spherebench/harness/launch/process.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"
#include "spherebench/support/unicode.hpp"

namespace spherebench::harness {
namespace {

using Texts = std::map<std::string, std::string>;

constexpr std::string_view neighbour_prefix = "the file ";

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
    std::string all;
    for (const auto& [name, checksum] : checksums) all += name + checksum;
    return checksum_of_text(all);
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

/// JSON holds only UTF-8, and two names that are not must stay apart.
std::string storable_name(const std::string& name) {
    const std::string valid = valid_utf8(name);
    return valid == name ? name : fmt::format("{} ({})", valid, checksum_of_text(name));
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
    // The version is used so that an upgrade which computes the same results does not restart the runs.
    if (solver.bundled && solver.numerics)
        return {{{"the version of its solver's numerics", std::to_string(*solver.numerics)}}};

    const std::vector<std::string> command = movable_command(solver);
    Fingerprint now{{{"its command", Json::array(command).dump()},
                     {"its manifest's inputs", Json::array(solver.inputs).dump()},
                     {"its program", checksum_of(solver.expand(solver.command, request, folder).front())}}};
    const auto add = [&](const std::string& name, const Path& file) {
        now.parts[name] = file.empty() ? absent_file : checksum_of(file);
        if (!file.empty()) now.files[name] = file;
    };
    for (std::size_t i = 1; i < command.size(); ++i) {
        // A whole word counts even if no such file exists yet. A part of a word does not, as it may as well
        // name an output.
        add(command[i], file_named(solver.fill(command[i], request, folder), folder));
        for (const std::string& name : names_within(command[i])) {
            if (now.parts.contains(name)) continue;
            const Path part = file_named(solver.fill(name, request, folder), folder);
            if (!part.empty()) add(name, part);
        }
    }
    for (const std::string& input : solver.inputs)
        now.parts["the input " + input] = checksum_of_input(find_input(solver, input, request));

    const Neighbours found = find_neighbours(solver.folder);
    Texts& neighbours = now.neighbours.emplace();
    for (const auto& [path, checksum] : found.checksums) {
        const std::string name = std::string(neighbour_prefix) + storable_name(path);
        neighbours[name] = checksum;
        now.files[name] = solver.folder / path;
    }
    if (!found.complete) {
        now.past.notes.push_back(fmt::format(
            "has so many files below its manifest that only the nearest {} are watched for a change. List "
            "the "
            "others that its solver needs in \"inputs\", or give the manifest a folder of its own.",
            neighbours.size()));
    }
    return now;
}

std::optional<Fingerprint> Fingerprint::read(const Path& folder) {
    if (!exists(folder / fingerprint_name)) return std::nullopt;
    const Json json = Json::read(folder / fingerprint_name);
    Fingerprint stored{.parts = texts_of(json.at("parts")),
                       .inherited = texts_of(json.at("inherited")),
                       .past = RunPast::read(json)};
    if (const Json* neighbours = json.find("neighbours")) {
        Texts& texts = stored.neighbours.emplace();
        for (const std::string& line : neighbours->strings())
            texts[line.substr(line.find('\t') + 1)] = line.substr(0, line.find('\t'));
    }
    return stored;
}

void Fingerprint::write(const Path& folder) const {
    Json json = Json::object({{"parts", to_json(parts)},
                              {"inherited", to_json(inherited)},
                              {"notes", Json::array(past.notes)},
                              {"mixed", Json::array(past.mixed)},
                              {"vouched", Json::array(past.vouched)}});
    if (neighbours) {
        // A list, as an object with thousands of keys is slow to fill.
        Json lines = Json::array();
        for (const auto& [name, checksum] : *neighbours) lines.push(fmt::format("{}\t{}", checksum, name));
        json.set("neighbours", lines);
    }
    json.write(folder / fingerprint_name);
}

std::vector<std::string> Fingerprint::changes_since(const Fingerprint& earlier) const {
    std::vector<std::string> changed;
    // The words of a command that has changed need no mention of their own.
    const bool same_manifest = checksum("its command") == earlier.checksum("its command") &&
                               checksum("its manifest's inputs") == earlier.checksum("its manifest's inputs");
    for (const auto& [name, value] : earlier.parts) {
        if (checksum(name) != value && (same_manifest || parts.contains(name) || !neighbours))
            changed.push_back(name);
    }
    if (!neighbours || !earlier.neighbours) return changed;
    for (const auto& [name, value] : *earlier.neighbours) {
        if (checksum(name) != value) changed.push_back(name);
    }
    for (const auto& entry : *neighbours) {
        if (!earlier.neighbours->contains(entry.first)) changed.push_back(entry.first);
    }
    return changed;
}

std::string Fingerprint::checksum(const std::string& name) const {
    if (parts.contains(name)) return parts.at(name);
    return neighbours && neighbours->contains(name) ? neighbours->at(name) : absent_file;
}

void Fingerprint::adopt(const std::string& name, const Fingerprint& later) {
    (neighbours && !later.parts.contains(name) ? *neighbours : parts)[name] = later.checksum(name);
}

void Fingerprint::inherit(const Path& folder, const Path& file) {
    if (exists(file)) inherited[storable_name(file.lexically_relative(folder).string())] = stamp_of(file);
}

bool Fingerprint::is_inherited(const Path& folder, const Path& file) const {
    const auto found = inherited.find(storable_name(file.lexically_relative(folder).string()));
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
