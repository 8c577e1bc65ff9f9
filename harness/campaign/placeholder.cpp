#include "spherebench/harness/campaign/placeholder.hpp"

#include <algorithm>
#include <array>

#include "spherebench/harness/import/common/cells.hpp"
#include "spherebench/support/error.hpp"

namespace spherebench::harness {
namespace {

constexpr std::string_view resolution_mark = "{resolution}";

constexpr std::array<std::pair<const char*, std::optional<std::string> JudgingOptions::*>, 3> criteria_texts{
    {{"--tolerance", &JudgingOptions::tolerance},
     {"--reference", &JudgingOptions::reference},
     {"--domain", &JudgingOptions::domain}}};

void require_resolution(const std::string& flag, const std::string& text, const CheckOptions& options) {
    if (!holds_resolution(text) || !options.resolutions.empty()) return;
    throw InputError(
        "{} is \"{}\", but no resolution is given to fill in. Add --resolution, with one number for each "
        "path",
        flag, text);
}

void spell_out(const char* flag, std::vector<std::string>& list, const CheckOptions& options) {
    if (std::ranges::none_of(list, holds_resolution)) return;
    const std::size_t runs = std::max(options.resolutions.size(), options.reynolds.size());
    for (const std::string& text : list) {
        require_resolution(flag, text, options);
        if (runs > 1 && !holds_resolution(text)) {
            throw InputError(
                "{0} \"{1}\" lacks {2}, which the others have, so its run is unknown. Write {2} in each, or "
                "in none",
                flag, text, resolution_mark);
        }
    }
    std::vector<std::string> all;
    all.reserve(runs * list.size());
    for (std::size_t run = 0; run < runs; ++run) {
        for (const std::string& text : list) all.push_back(fill_resolution(text, options, run));
    }
    list = std::move(all);
}

}  // namespace

bool holds_resolution(const std::string& text) {
    return text.find(resolution_mark) != std::string::npos;
}

std::string fill_resolution(std::string text, const CheckOptions& options, std::size_t run) {
    const std::vector<double>& all = options.resolutions;
    if (!all.empty()) replace_all(text, resolution_mark, fmt::format("{}", all[run % all.size()]));
    return text;
}

CheckOptions spell_out_paths(CheckOptions options) {
    if (holds_resolution(options.out.value_or("")))
        throw InputError("--out has {}, but the runs of a command share one folder. Give a plain name",
                         resolution_mark);
    for (const auto& [index, text] : options.import)
        require_resolution(std::string("--") + import_flags()[index].name, text, options);
    for (const auto& [flag, text] : criteria_texts)
        require_resolution(flag, (options.*text).value_or(""), options);
    require_resolution("--name", options.name.value_or(""), options);
    spell_out("PATH", options.paths, options);
    spell_out("--field", options.fields, options);
    return options;
}

void fill_criteria(const CheckOptions& options, std::size_t run, JudgingOptions& judging) {
    for (const auto& [flag, text] : criteria_texts) {
        if (const std::optional<std::string>& given = options.*text)
            judging.*text = fill_resolution(*given, options, run);
    }
}

std::string name_of_series(const CheckOptions& options) {
    std::string name = options.name.value_or("results");
    replace_all(name, resolution_mark, "N");
    return name;
}

}  // namespace spherebench::harness
