#include "spherebench/harness/campaign/sweep.hpp"

#include <algorithm>
#include <set>

#include "spherebench/harness/campaign/out_folder.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/secrets.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

/// Each in one spelling, so that 0.30 and .3 name the same run.
std::vector<std::string> swept_values(const Setting& setting, const std::string& list) {
    std::vector<std::string> values;
    std::set<std::string> seen;
    for (const std::string& part : split(list, ',')) {
        const Json value = setting.parse(contains(setting.choices, part) ? part : std::string(trim(part)),
                                         "--set " + setting.name);
        values.push_back(setting.choices.empty() ? fmt::format("{}", value.number()) : value.string());
        if (!seen.insert(values.back()).second)
            throw InputError("--set {} has {} twice. Give each value once", setting.name, values.back());
    }
    return values;
}

}  // namespace

std::string Variant::suffix(const std::string& without) const {
    std::string text;
    for (const auto& [key, part] : suffixes) text += key == without ? "" : part;
    return text.empty() ? text : folder_name(text);
}

std::vector<Variant> sweep_settings(const Manifest& solver, const std::vector<std::string>& assignments,
                                    std::size_t runs_each) {
    std::vector<Variant> variants{{assignments}};
    for (const Setting& setting : solver.settings) {
        const std::string start = setting.name + "=";
        const auto sets_it = [&](const std::string& assignment) { return assignment.starts_with(start); };
        const auto last = std::find_if(assignments.rbegin(), assignments.rend(), sets_it);
        if (last == assignments.rend()) continue;
        const std::string list = last->substr(start.size());
        if (list.find(',') == std::string::npos || contains(setting.choices, list)) continue;
        const std::vector<std::string> values = swept_values(setting, list);
        if (const std::size_t runs = variants.size() * values.size() * runs_each; runs > most_swept_runs) {
            throw InputError(
                "with --set {} the sweep has {} runs, and the limit is {}. Give fewer values, or divide them "
                "among several commands",
                setting.name, runs, most_swept_runs);
        }
        std::vector<Variant> crossed;
        for (const Variant& variant : variants) {
            for (std::size_t i = 0; i < values.size(); ++i) {
                Variant& one = crossed.emplace_back(variant);
                std::ranges::replace_if(one.assignments, sets_it, start + values[i]);
                // The name of a run appears in the reports, so it must not show a secret.
                const bool is_secret = is_named_like_a_secret(setting.name);
                one.suffixes.emplace_back(
                    setting.name, "-" + setting.name + "-" + (is_secret ? std::to_string(i + 1) : values[i]));
            }
        }
        variants = std::move(crossed);
    }
    return variants;
}

}  // namespace spherebench::harness
