#include "spherebench/reference/values.hpp"

#include "spherebench/reference/curve_file.hpp"
#include "spherebench/reference/names.hpp"
#include "spherebench/support/data_folder.hpp"

namespace spherebench::reference {
namespace {

Reference read_reference(const std::string& name, const Case& benchmark, const Domain& domain,
                         const Json& entry, const Path& curves) {
    entry.allow_only({"name", "source", "erratum", "regime", "values", "computed", "uncertainty", "changes"});
    const auto regime = metrics::regime_named(entry.at("regime").string());
    if (!regime) entry.at("regime").refuse("is not a regime. Restore the file");
    Reference reference{
        entry.string_or("name", name),       {benchmark.set_up.sphere, domain}, *regime,
        quantities_from(entry.at("values")), read_curves(curves, true),         Reference::Source::stored,
        quantities_in(entry, "uncertainty")};
    reference.values.merge(quantities_in(entry, "computed"));
    if (entry.find("computed") != nullptr) reference.name += ", with a computed speed and amplitude";
    if (const Json* changes = entry.find("changes")) {
        for (const Json& change : changes->members()) quantities_from(change);
    }
    return reference;
}

}  // namespace

std::optional<Reference> stored_reference(const Case& benchmark, const std::optional<std::string>& name) {
    // The paper of a case that is computed is that of its experiment.
    const std::string source =
        benchmark.is_computed && name == "paper" ? benchmark.reference : name.value_or(benchmark.reference);
    if (benchmark.is_custom() || (source != benchmark.reference && !benchmark.is_the_papers()))
        return std::nullopt;
    const Path folder = data_folder() / "reference";
    if (source == "paper") {
        const Json table = Json::read(folder / "paper" / "spectral.json");
        table.allow_only({"source", "cases"});
        Reference paper = read_reference(benchmark.name + " of the paper", benchmark, benchmark.cylinder,
                                         table.at("cases").at(benchmark.name),
                                         folder / "curves" / find_case(benchmark.family)->name);
        paper.source = Reference::Source::paper;
        return paper;
    }
    const bool is_box = source == "box";
    return read_reference("our " + benchmark.family +
                              (is_box ? " in a free-slip cylinder that approximates the paper's square box"
                                      : " in a fluid without bounds"),
                          benchmark, source == "unbounded" ? named_domain(source) : benchmark.box,
                          Json::read(folder / source / benchmark.family / "values.json"),
                          folder / source / benchmark.family);
}

std::optional<Reference> reference_in(const Domain& domain, const Case& benchmark) {
    if (!benchmark.is_the_papers()) return std::nullopt;
    if (has_same_extent(domain, benchmark.box)) return stored_reference(benchmark, "box");
    if (has_same_extent(domain, named_domain("unbounded"))) return stored_reference(benchmark, "unbounded");
    for (const Case& other : all_cases()) {
        if (other.family == benchmark.family && has_same_extent(domain, other.cylinder))
            return stored_reference(other);
    }
    return std::nullopt;
}

std::optional<harness::Onsets> onsets_in(const SetUp& set_up) {
    const Json json = Json::read(data_folder() / "reference" / "ours" / "onsets.json");
    json.allow_only({"source", "density_ratio", "domains", "lower_order"});
    if (set_up.density_ratio() != json.at("density_ratio").number()) return std::nullopt;
    const Json* entry = &json.at("domains").at("large");
    json.at("domains").allow_only({"large", "small", "box", "unbounded"});
    for (const Json& other : json.at("domains").members()) {
        const Domain domain = other.key() == "box" ? named_domain("large", "box") : named_domain(other.key());
        if (set_up.domain && has_same_extent(*set_up.domain, domain)) entry = &other;
    }
    return {{entry->at("name").string(), entry->at("oblique").at("galileo").number(),
             entry->at("oscillation").at("galileo").number()}};
}

}  // namespace spherebench::reference
