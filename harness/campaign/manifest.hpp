#pragma once

#include <optional>
#include <string>
#include <vector>

#include "spherebench/harness/campaign/setting.hpp"
#include "spherebench/harness/import/results/flags.hpp"
#include "spherebench/harness/launch/resources.hpp"
#include "spherebench/protocol/request.hpp"
#include "spherebench/reference/tolerance.hpp"
#include "spherebench/results/results.hpp"

namespace spherebench::harness {

/// How to start a solver, bundled or not, and what it promises.
struct Manifest {
    std::string name;
    std::string description;
    /// The manifest's own folder, absolute.
    Path folder;
    bool bundled = false;
    /// Of the bundled solvers, the one that runs unless another is named.
    bool is_default = false;
    /// Its error is no power of its resolution.
    bool spectral = false;
    /// The options, if any, with which it is the paper's immersed boundary method.
    Json papers_method;
    std::vector<std::string> command;
    /// If not empty, a quick command that exits with 2 on a request that the solver cannot meet.
    std::vector<std::string> validate;
    /// Further files, folders and patterns on which its results depend, relative to `folder`.
    std::vector<std::string> inputs;
    /// A bundled solver's version of its numerics, which is raised with every change of its results.
    std::optional<std::int64_t> numerics;
    /// Of: history, field, resume, initial_field, transient, torque.
    std::vector<std::string> promises{"history", "field"};
    Tolerance tolerance;
    /// The remaining change to which a run is continued; the verdict never asks for less than the usual one.
    double settled = 0;
    bool uses_box = true;
    Setting resolution;
    /// If none are declared, any key is passed on.
    std::vector<Setting> settings;

    /// How its files are read, with the placeholders still in it.
    Json import = Json::object();
    Resources resources;

    bool provides(const char* what) const;

    /// Gives a run, which has its options, the traits that the reports need.
    void describe(Run& run) const;

    /// The request's `options`: the defaults, and then the user's KEY=VALUE.
    Json choose_settings(const std::vector<std::string>& assignments) const;

    /// `word` with its placeholders filled in.
    std::string fill(std::string_view word, const protocol::Request& request, const Path& run_folder) const;

    /// `import` with its placeholders filled in. Throws InputError if a value then is not valid.
    ImportOptions import_for(const protocol::Request& request) const;

    /// `words` with their placeholders filled in, and the program found. Throws InputError if it is not
    /// there.
    std::vector<std::string> expand(const std::vector<std::string>& words, const protocol::Request& request,
                                    const Path& run_folder) const;
};

Manifest read_manifest(const Path& file);
std::vector<Manifest> bundled_solvers();
std::vector<std::string> bundled_names();

/// A bundled solver by its name, or any other by its manifest's path; without a name, the default.
Manifest find_solver(const std::optional<std::string>& name);

}  // namespace spherebench::harness
