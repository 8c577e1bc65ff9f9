#include "spherebench/harness/import/results/gathering.hpp"

#include <algorithm>

#include "spherebench/harness/import/history/body_dictionary.hpp"
#include "spherebench/harness/import/history/chosen_span.hpp"
#include "spherebench/harness/import/history/history_formats.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

std::vector<Path> plain_files(const Path& folder, const std::string& pattern) {
    std::vector<Path> files = find_files(folder, pattern);
    std::erase_if(files, [](const Path& file) { return is_directory(file); });
    return files;
}

std::vector<Path> files_of_patterns(const Path& folder, const std::string& patterns) {
    std::vector<Path> files;
    for (const std::string& pattern : split(patterns, ',')) {
        const std::vector<Path> found = plain_files(folder, pattern);
        if (found.empty())
            throw InputError("{}: holds no {}. Correct the history's name", folder.string(), pattern);
        files.insert(files.end(), found.begin(), found.end());
    }
    return files;
}

std::vector<Path> files_in(Path folder, const ImportOptions& options) {
    const std::string& name = options.history;
    std::error_code no_folder;
    if (is_directory(folder / name, no_folder)) {
        folder /= name;
    } else if (options.join && name != protocol::history_name) {
        return files_of_patterns(folder, name);
    }
    for (const std::string& candidate : {name, name + ".gz", std::string(walberla_history_name)}) {
        if (exists(folder / candidate)) return {folder / candidate};
    }
    std::vector<Path> files = find_body_files(folder, options.particle);
    // OpenFOAM starts a folder at each restart.
    for (const char* pattern : {"*", "*/*"}) {
        if (files.empty() && options.join) files = plain_files(folder, pattern);
    }
    if (!files.empty()) return files;
    throw InputError(
        "{}: holds no {}. Give a history file, or the folder of one run; or, if its files make one history, "
        "--join",
        folder.string(), name);
}

/// OpenFOAM.com writes a moment.dat beside each force.dat, and moment_0.dat beside force_0.dat.
bool is_moment_beside_force(const Path& file) {
    const std::string name = file.filename().string();
    const std::string_view moment = "moment";
    return name.starts_with(moment) && exists(file.parent_path() / ("force" + name.substr(moment.size())));
}

void require_fitting_options(const ImportOptions& options) {
    const char* const of_fixed = options.steady                ? "--steady"
                                 : options.names_coefficients  ? "--columns with Cd, Cl or Cs"
                                 : options.sphere_fraction < 1 ? "--sphere-fraction"
                                                               : nullptr;
    if (of_fixed != nullptr && !options.of_force) {
        throw InputError(
            "{} is for the force on a fixed sphere. Leave it out, or give a case such as fixed-100",
            of_fixed);
    }
    if (options.steady && options.time_step)
        throw InputError(
            "--steady and --time-step exclude each other. Give --steady for iterations, or --time-step for "
            "steps in time");
    if (!options.reynolds_column.empty() && options.reynolds_column != "none" && !options.table_row) {
        throw InputError(
            "--columns names Re, which is for a table of C_D against Re. Give that as one file to `check "
            "--case fixed`, or leave Re out");
    }
}

}  // namespace

Recording read_history_at(const std::vector<Path>& paths, const ImportOptions& options) {
    require_fitting_options(options);
    std::vector<Path> files;
    for (const Path& path : paths) {
        const std::vector<Path> own =
            path != "-" && is_directory(path) ? files_in(path, options) : std::vector{path};
        files.insert(files.end(), own.begin(), own.end());
    }
    if (options.join && !std::ranges::all_of(files, is_moment_beside_force))
        std::erase_if(files, is_moment_beside_force);
    Recording recording = options.join || files.size() > 1 ? join_histories(files, options)
                                                           : read_history(files.front(), options);
    if (options.table_row) {
        const metrics::Vec3 force = recording.rows.main.at(*options.table_row);
        recording.rows = {.time = {1}, .main = {force}};
    }
    keep_chosen_span(recording);
    stamp_ends_of_steps(recording);
    return recording;
}

}  // namespace spherebench::harness
