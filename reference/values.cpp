#include "spherebench/reference/values.hpp"

#include "spherebench/reference/curve_file.hpp"
#include "spherebench/support/data_folder.hpp"
#include "spherebench/support/error.hpp"

namespace spherebench::reference {
namespace {

Reference read_reference(Source source, std::string name, const Case& benchmark, const Json& entry,
                         const Path& curves, std::string domain = "") {
    const auto regime = metrics::regime_named(entry.at("regime").string());
    if (!regime) entry.at("regime").refuse("is not a regime. Restore the file");
    return {std::move(name),
            benchmark.galileo,
            *regime,
            quantities_from(entry.at("values")),
            read_curves(curves),
            source,
            entry.find("uncertainty") != nullptr ? quantities_from(entry.at("uncertainty"))
                                                 : metrics::Quantities(),
            std::move(domain)};
}

std::vector<PublishedRun> read_published_runs() {
    const Json json = Json::read(data_folder() / "reference" / "paper" / "immersed.json");
    std::vector<PublishedRun> runs;
    for (const Json& row : json.at("rows").items()) {
        const Json* const corrected = row.find("corrected_errors");
        runs.push_back({row.at("name").string(), find_case(row.at("case").string())->short_name(),
                        row.at("resolution").number(), row.at("cfl").number(), row.at("galileo").number(),
                        quantities_from(row.at("values")), quantities_from(row.at("errors")),
                        corrected != nullptr ? quantities_from(*corrected) : metrics::Quantities()});
    }
    return runs;
}

}  // namespace

Reference paper_reference(const Case& benchmark) {
    const Path folder = data_folder() / "reference";
    const Json entry = Json::read(folder / "paper" / "spectral.json").at("cases").at(benchmark.name);
    Reference paper = read_reference(Source::paper, benchmark.name + " of the paper", benchmark, entry,
                                     folder / "curves" / find_case(benchmark.family)->name,
                                     benchmark.leads_family ? "large" : "small");
    if (const Json* computed = entry.find("computed")) {
        paper.values.merge(quantities_from(*computed));
        paper.name += ", with a computed speed and amplitude";
    }
    return paper;
}

Reference box_reference(const Case& benchmark) {
    const Path folder = data_folder() / "reference" / "box" / benchmark.family;
    return read_reference(
        Source::stored,
        "our " + benchmark.family + " in a free-slip cylinder that approximates the paper's square box",
        benchmark, Json::read(folder / "values.json"), folder, "box");
}

Reference unbounded_reference(const Case& benchmark) {
    const Path folder = data_folder() / "reference" / "unbounded" / benchmark.family;
    if (!exists(folder))
        throw InputError("--reference unbounded has no values for the case {}. Leave it out", benchmark.name);
    return read_reference(Source::stored, "our " + benchmark.family + " in a fluid without bounds", benchmark,
                          Json::read(folder / "values.json"), folder, "unbounded");
}

std::optional<Reference> reference_in(const std::string& domain, const Case& benchmark) {
    if (domain == "box") return box_reference(benchmark);
    if (domain == "unbounded") return unbounded_reference(benchmark);
    if (domain != "large" && domain != "small") return std::nullopt;
    return paper_reference(*find_case(benchmark.family + (domain == "large" ? "L" : "S")));
}

Reference usual_reference(const Case& benchmark) {
    if (benchmark.is_the_papers()) return paper_reference(benchmark);
    if (benchmark.reference == "unbounded") return unbounded_reference(benchmark);
    const Path folder = data_folder() / "reference" / benchmark.reference / benchmark.name;
    const Json json = Json::read(folder / "values.json");
    return read_reference(Source::stored, json.at("name").string(), benchmark, json, folder);
}

const std::vector<PublishedRun>& published_runs() {
    static const std::vector<PublishedRun> runs = read_published_runs();
    return runs;
}

std::vector<std::string> judged_quantities(metrics::Regime regime) {
    std::vector<std::string> names;
    for (const metrics::Quantity& row : metrics::quantity_table()) {
        if (row.has_papers_error() && row.regimes.contains(regime)) names.emplace_back(row.name);
    }
    return names;
}

metrics::Quantities quantities_from(const Json& object) {
    metrics::Quantities values;
    for (const Json& member : object.members()) {
        values[member.key()] = member.type() == Json::Type::null ? NAN : member.number();
    }
    return values;
}

}  // namespace spherebench::reference
