#include "spherebench/harness/campaign/manifest.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "spherebench/harness/launch/process.hpp"
#include "spherebench/metrics/regime.hpp"
#include "spherebench/support/data_folder.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/secrets.hpp"
#include "spherebench/support/text.hpp"
#include "spherebench/support/unicode.hpp"

namespace spherebench::harness {
namespace {

std::vector<std::string> read_command(const Json& json) {
    if (json.type() != Json::Type::array || json.items().empty() || json.items().front().string().empty()) {
        json.refuse(R"(must be a list of words, as no shell is used. Write it as ["program", "{request}"])");
    }
    return json.strings();
}

std::vector<std::string> read_promises(const Json& json) {
    const std::vector<std::string> known{"history",       "field",     "resume",
                                         "initial_field", "transient", "torque"};
    for (const Json& item : json.items()) {
        if (!contains(known, item.string()))
            item.refuse(fmt::format("\"{}\" in \"provides\" is not one of: {}", item.string(), join(known)));
    }
    if (!contains(json.strings(), "history"))
        json.refuse("must include \"history\", as nothing is judged without one");
    return json.strings();
}

}  // namespace

bool Manifest::provides(const char* what) const {
    return contains(promises, what);
}

Json Manifest::choose_settings(const std::vector<std::string>& assignments) const {
    Json chosen = Json::object();
    std::vector<std::string> keys;
    for (const Setting& setting : settings) {
        keys.push_back(setting.name);
        if (setting.default_value.type() != Json::Type::null) chosen.set(setting.name, setting.default_value);
    }
    for (const std::string& assignment : assignments) {
        const std::size_t equals = assignment.find('=');
        if (equals == 0 || equals == std::string::npos)
            throw InputError("--set is \"{}\". Write it as KEY=VALUE", assignment);
        const std::string key = assignment.substr(0, equals);
        const std::string text = assignment.substr(equals + 1);
        if (valid_utf8(assignment) != assignment)
            throw InputError("--set {}: is not in UTF-8, which request.json needs. Give it in UTF-8", key);
        const auto index = static_cast<std::size_t>(std::find(keys.begin(), keys.end(), key) - keys.begin());
        if (index < keys.size()) {
            chosen.set(key, settings[index].parse(text, "--set " + key));
        } else if (settings.empty()) {
            const double number = parse_number(text).value_or(NAN);
            // As a number, 007 would lose its zeros, and an integer from 2^53 on its last digits.
            const std::string_view digits =
                trim(text).substr(std::min(trim(text).find_first_not_of("+-"), trim(text).size()));
            const bool loses_digits = digits.find_first_not_of("0123456789") == digits.npos &&
                                      ((digits.size() > 1 && digits[0] == '0') || std::abs(number) >= 0x1p53);
            const bool is_text = !std::isfinite(number) || loses_digits || is_named_like_a_secret(key);
            chosen.set(key, is_text ? Json(text) : Json(number));
        } else {
            throw InputError("--set {}: the solver {} has no such option. Its options are: {}", key, name,
                             join(keys));
        }
    }
    return chosen;
}

/// Fills each placeholder once, so that a value's own braces stay as they are.
std::string Manifest::fill(std::string_view word, const protocol::Request& request,
                           const Path& run_folder) const {
    const auto text = [](auto number) { return fmt::format("{}", number); };
    const std::map<std::string, std::string> values{
        {"{request}", absolute(run_folder / protocol::request_name).string()},
        {"{run_dir}", absolute(run_folder).string()},
        {"{manifest_dir}", folder.string()},
        {"{case}", request.case_name},
        {"{galileo}", text(request.galileo)},
        {"{density_ratio}", text(request.density_ratio)},
        {"{reynolds}", text(request.reynolds)},
        {"{torque_x}", text(request.torque[0])},
        {"{torque_y}", text(request.torque[1])},
        {"{torque_z}", text(request.torque[2])},
        {"{resolution}", text(request.resolution)},
        {"{duration}", text(request.duration)},
        {"{seed}", text(request.seed)},
        {"{threads}", text(request.threads)}};
    std::string result;
    while (!word.empty()) {
        const auto match = std::find_if(values.begin(), values.end(),
                                        [&](const auto& entry) { return word.starts_with(entry.first); });
        result += match != values.end() ? std::string_view(match->second) : word.substr(0, 1);
        word.remove_prefix(match != values.end() ? match->first.size() : 1);
    }
    return result;
}

ImportOptions Manifest::import_for(const protocol::Request& request) const {
    ImportOptions options = read_import_options(import, [&](std::string text) {
        // Files are named from the run's folder, which may move.
        constexpr std::string_view own_folder = "{run_dir}/";
        while (text.find(own_folder) != text.npos) text.erase(text.find(own_folder), own_folder.size());
        return fill(text, request, "/");
    });
    // One manifest may serve a steady solver for the fixed sphere and another for the free one.
    options.steady = options.steady && request.is_fixed();
    return options;
}

std::vector<std::string> Manifest::expand(const std::vector<std::string>& words,
                                          const protocol::Request& request, const Path& run_folder) const {
    std::vector<std::string> result;
    result.reserve(words.size());
    for (const std::string& word : words) result.push_back(fill(word, request, run_folder));
    const Path program = find_program(result.front(), folder);
    if (program.empty()) {
        throw InputError(
            "the solver {} cannot be started: \"{}\" is not an executable file on PATH or, if it has a "
            "slash, in {}. "
            "Build it, or correct the manifest's command",
            name, result.front(), folder.string());
    }
    result.front() = program.string();
    return result;
}

void Manifest::describe(Run& run) const {
    run.spectral = spectral;
    if (papers_method.type() != Json::Type::object) return;
    for (const Json& option : papers_method.members()) {
        const Json* const chosen = run.options.find(option.key());
        if (chosen == nullptr || chosen->dump() != option.dump()) return;
    }
    const Json* const cfl = run.options.find("cfl");
    run.papers_cfl = cfl != nullptr && cfl->type() == Json::Type::number ? cfl->number() : usual_cfl;
}

Manifest read_manifest(const Path& file) {
    const Json json = Json::read(file);
    json.allow_only({"name", "description", "command", "validate", "provides", "tolerance", "settled",
                     "domain", "resolution", "options", "import", "timeout", "slurm", "inputs", "numerics",
                     "default", "spectral", "papers_method"});
    Manifest manifest{.name = json.at("name").string(),
                      .description = json.string_or("description", ""),
                      .folder = canonical(absolute(file).parent_path()),
                      .command = read_command(json.at("command")),
                      .settled = metrics::threshold::settled};
    if (manifest.name.empty()) json.at("name").refuse("is empty. Name the solver");
    if (const Json* validate = json.find("validate")) manifest.validate = read_command(*validate);
    if (const Json* inputs = json.find("inputs")) manifest.inputs = inputs->strings();
    if (const Json* numerics = json.find("numerics")) manifest.numerics = numerics->integer(1, 1 << 30);
    if (const Json* usual = json.find("default")) manifest.is_default = usual->boolean();
    if (const Json* spectral = json.find("spectral")) manifest.spectral = spectral->boolean();
    if (const Json* method = json.find("papers_method")) manifest.papers_method = *method;
    if (const Json* provides = json.find("provides")) manifest.promises = read_promises(*provides);
    if (const Json* settled = json.find("settled"))
        manifest.settled = settled->number(1e-6, metrics::threshold::settled);
    const Json* const tolerance = json.find("tolerance");
    const bool numeric = tolerance != nullptr && tolerance->type() == Json::Type::number;
    manifest.tolerance = reference::parse_tolerance(
        numeric ? fmt::format("{}", tolerance->number()) : json.string_or("tolerance", "paper"), "paper",
        manifest.folder);
    const std::string domain = json.string_or("domain", "box");
    if (domain != "box" && domain != "cylinder") json.at("domain").refuse("must be box or cylinder");
    manifest.uses_box = domain == "box";
    if (const Json* resolution = json.find("resolution")) manifest.resolution = Setting::read(*resolution);
    constexpr double usual_resolution = 24;
    if (manifest.resolution.default_value.type() != Json::Type::number)
        manifest.resolution.default_value = usual_resolution;
    if (const Json* options = json.find("options")) {
        for (const Json& option : options->members()) manifest.settings.push_back(Setting::read(option));
    }
    if (const Json* import = json.find("import")) manifest.import = *import;
    // A fault that no request can mend is found at once.
    manifest.import_for({.case_name = "A",
                         .galileo = 1,
                         .density_ratio = 2,
                         .resolution = 1,
                         .duration = 1,
                         .seed = 1,
                         .threads = 1,
                         .reynolds = 1,
                         .torque = {1, 1, 1}});
    manifest.resources = read_resources(json);
    return manifest;
}

std::vector<Manifest> bundled_solvers() {
    const std::set<Path> files{std::filesystem::directory_iterator(data_folder() / "solvers"), {}};
    std::vector<Manifest> solvers;
    for (const Path& file : files) solvers.emplace_back(read_manifest(file)).bundled = true;
    return solvers;
}

std::vector<std::string> bundled_names() {
    std::vector<std::string> names;
    for (const Manifest& solver : bundled_solvers()) names.push_back(solver.name);
    return names;
}

Manifest find_solver(const std::optional<std::string>& name) {
    for (const Manifest& solver : bundled_solvers()) {
        if (name ? solver.name == *name : solver.is_default) return solver;
    }
    const std::string path = name.value_or("");
    if (is_regular_file(Path(path))) return read_manifest(path);
    throw InputError("the solver \"{}\" is unknown. Give {}, or the path of a manifest", path,
                     join(bundled_names()));
}

}  // namespace spherebench::harness
