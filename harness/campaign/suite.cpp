#include "spherebench/harness/campaign/plan.hpp"

#include <algorithm>
#include <set>

#include "spherebench/harness/campaign/out_folder.hpp"
#include "spherebench/support/data_folder.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

Path find_suite(const std::string& name) {
    std::vector<std::string> names;
    for (const Path& file : bundled_suites()) {
        if (file.stem() == lower_case(name)) return canonical(file);
        names.push_back(file.stem().string());
    }
    if (!is_regular_file(Path(name)))
        throw InputError("the suite \"{}\" is unknown. Give {}, or a JSON file", name, join(names));
    return name;
}

/// A list, or the one value that stands for it.
std::vector<Json> one_or_more(const Json& json) {
    if (json.type() != Json::Type::array) return {json};
    if (json.items().empty()) json.refuse("is empty. Give it a value");
    return json.items();
}

std::string as_word(const Json& json) {
    if (json.type() == Json::Type::boolean) return json.boolean() ? "true" : "false";
    return json.type() == Json::Type::string ? json.string() : fmt::format("{}", json.number());
}

/// A name as it is, or a path from the suite's folder.
std::string name_or_path(const Json& json, const Path& folder, const std::vector<std::string>& names) {
    const std::string word = as_word(json);
    return contains(names, word) || reference::parse_fraction(word) || parse_domain(word) || word == "own"
               ? word
               : (folder / word).string();
}

double converge_limit(const Json& json) {
    const std::string text = as_word(json);
    try {
        return read_series_limit(text);
    } catch (const InputError& error) {
        json.refuse(error.what());
    }
}

RunOptions options_of(const Json& entry, const Path& folder, RunOptions options) {
    entry.allow_only({"name", "case", "solver", "resolution", "set", "duration", "seed", "realizations",
                      "galileo", "density_ratio", "reynolds", "tolerance", "reference", "domain", "torque",
                      "converge"});
    for (const Json& name : one_or_more(entry.at("case"))) options.cases.push_back(name.string());
    const auto fill = [&](auto& option, const char* key, const auto& read) {
        if (const Json* value = entry.find(key); value != nullptr && !option) option = read(*value);
    };
    if (options.solver && entry.find("solver") != nullptr)
        entry.at("solver").refuse(
            "is named by the suite. Leave --solver out, or use a suite that names none");
    fill(options.solver, "solver", [&](const Json& j) { return name_or_path(j, folder, bundled_names()); });
    fill(options.tolerance, "tolerance", [&](const Json& j) {
        return name_or_path(j, folder, {"paper", "strict"});
    });
    fill(options.reference, "reference",
         [&](const Json& j) { return name_or_path(j, folder, reference::stored_references); });
    fill(options.domain, "domain",
         [&](const Json& j) { return name_or_path(j, folder, reference::stored_references); });
    fill(options.converge, "converge", converge_limit);
    fill(options.duration, "duration", [](const Json& j) { return j.number(1e-3, 1e6); });
    fill(options.galileo, "galileo", [](const Json& j) { return j.number(0.1, 10000); });
    if (const Json* numbers = entry.find("reynolds"); numbers != nullptr && options.reynolds.empty()) {
        for (const Json& number : one_or_more(*numbers))
            options.reynolds.push_back(number.number(0.01, 10000));
    }
    fill(options.density_ratio, "density_ratio", [](const Json& j) { return j.number(0, 100000); });
    fill(options.torque, "torque", protocol::read_torque);
    fill(options.seed, "seed", [](const Json& j) { return static_cast<unsigned>(j.integer(0, 4000000000)); });
    fill(options.realizations, "realizations",
         [](const Json& j) { return static_cast<int>(j.integer(1, 1000)); });
    if (const Json* resolutions = entry.find("resolution");
        resolutions != nullptr && options.resolutions.empty()) {
        for (const Json& resolution : one_or_more(*resolutions))
            options.resolutions.push_back(resolution.number(1, 10000));
    }
    if (const Json* settings = entry.find("set")) {
        std::vector<std::string> overridden;
        overridden.reserve(options.settings.size());
        for (const std::string& assignment : options.settings)
            overridden.push_back(split(assignment, '=').front());
        for (const Json& setting : settings->members()) {
            std::vector<std::string> values;
            for (const Json& value : one_or_more(setting)) values.push_back(as_word(value));
            if (!contains(overridden, setting.key()))
                options.settings.push_back(setting.key() + "=" + join(values, ","));
        }
    }
    return options;
}

std::vector<RunPlan> plan_entry(const Json& entry, const Path& folder, const RunOptions& given) {
    const RunOptions options = options_of(entry, folder, given);
    std::vector<RunPlan> plans;
    try {
        plans = plan_runs(options);
    } catch (const InputError& error) {
        entry.at("case").refuse(fmt::format("cannot be run as this entry asks: {}", error.what()));
    }
    if (const Json* settings = entry.find("set");
        settings != nullptr && plans.front().solver.settings.empty()) {
        for (const Json& setting : settings->members()) {
            if (one_or_more(setting).size() > 1)
                setting.refuse(
                    "is a list, but only a declared option can be swept. Add it to \"options\" in the "
                    "solver's manifest");
        }
    }
    if (const Json* name = entry.find("name")) {
        if (std::ranges::count(plans, plans.front().variant, &RunPlan::variant) > 1)
            name->refuse("would name several runs. Give the entry one case and one resolution");
        for (RunPlan& plan : plans) plan.name = folder_name(name->string()) + plan.variant;
    }
    return plans;
}

}  // namespace

Suite plan_suite(const std::string& name, const RunOptions& given) {
    if (!given.cases.empty())
        throw InputError("a suite names its own cases. Give cases or --suite, not both");
    const Path file = find_suite(name);
    const Json json = Json::read(file);
    json.allow_only({"description", "baseline", "runs"});
    Suite suite;
    std::set<std::string> names;
    for (const Json& entry : one_or_more(json.at("runs"))) {
        const std::size_t first = suite.plans.size();
        for (RunPlan& plan : plan_entry(entry, file.parent_path(), given)) {
            if (!names.insert(plan.name).second)
                entry.at("case").refuse(
                    fmt::format("makes the run {} a second time. Give the entry a \"name\". To compare the "
                                "values of an option, give them as a list in the \"set\" of one entry",
                                plan.name));
            if (plan.coarser_run) *plan.coarser_run += first;
            suite.plans.push_back(std::move(plan));
        }
    }
    if (const Json* baseline = json.find("baseline"); baseline != nullptr && !given.baseline) {
        suite.baseline = (file.parent_path() / baseline->string()).lexically_normal();
        if (!exists(suite.baseline))
            baseline->refuse(
                "names a file that does not exist. Leave the key out, run the suite, and bless the result");
    }
    return suite;
}

std::set<Path> bundled_suites() {
    return {std::filesystem::directory_iterator(data_folder() / "reference" / "suites"), {}};
}

}  // namespace spherebench::harness
