#include "spherebench/reference/values.hpp"

#include "spherebench/reference/curve_file.hpp"
#include "spherebench/support/data_folder.hpp"

namespace spherebench::reference {
namespace {

Reference read_reference(std::string name, const Case& benchmark, const Json& entry, const Path& curves) {
    const auto regime = metrics::regime_named(entry.at("regime").string());
    if (!regime) entry.at("regime").refuse("is not a regime. Restore the file");
    return {std::move(name), benchmark.galileo, *regime, quantities_from(entry.at("values")),
            read_curves(curves)};
}

std::vector<PublishedRun> read_published_runs() {
    const Json json = Json::read(data_folder() / "reference" / "paper" / "immersed.json");
    std::vector<PublishedRun> runs;
    for (const Json& row : json.at("rows").items()) {
        const Json* const corrected = row.find("corrected_errors");
        runs.push_back({row.at("name").string(), row.at("case").string(), row.at("resolution").number(),
                        row.at("cfl").number(), row.at("galileo").number(), quantities_from(row.at("values")),
                        quantities_from(row.at("errors")),
                        corrected != nullptr ? quantities_from(*corrected) : metrics::Quantities()});
    }
    return runs;
}

}  // namespace

Reference paper_reference(const Case& benchmark) {
    const Path folder = data_folder() / "reference";
    return read_reference(benchmark.name + " of the paper", benchmark,
                          Json::read(folder / "paper" / "spectral.json").at("cases").at(benchmark.name),
                          folder / "curves" / benchmark.name);
}

Reference box_reference(const Case& benchmark) {
    const std::string letter = benchmark.name.substr(0, 1);
    const Path folder = data_folder() / "reference" / "box" / letter;
    return read_reference(
        "our " + letter + " in a free-slip cylinder that approximates the paper's square box", benchmark,
        Json::read(folder / "values.json"), folder);
}

const std::vector<PublishedRun>& published_runs() {
    static const std::vector<PublishedRun> runs = read_published_runs();
    return runs;
}

std::vector<std::string> judged_quantities(metrics::Regime regime) {
    if (metrics::is_steady(regime)) return {"u_pV", "u_pH", "omega_pH", "L_r"};
    if (metrics::is_periodic(regime)) {
        return {"u_pV_mean",          "u_pH_mean", "omega_pH_mean", "u_pV_amplitude", "u_pH_amplitude",
                "omega_pH_amplitude", "f",         "L_r_mean",      "L_r_amplitude"};
    }
    return {"u_pV_mean", "u_pV_rms", "u_pr_rms", "omega_pV_rms", "omega_px_rms"};
}

std::vector<std::string> compared_curves(metrics::Regime regime) {
    if (metrics::is_steady(regime)) return {"axis", "cross_perp", "cross_Hz_perp", "cp"};
    if (metrics::is_periodic(regime))
        return {"cycle", "axis", "cross_perp", "cross_Hz_perp", "cp", "cp_amplitude"};
    return {"pdf", "autocorrelation"};
}

metrics::Quantities quantities_from(const Json& object) {
    metrics::Quantities values;
    for (const Json& member : object.members()) {
        values[member.key()] = member.type() == Json::Type::null ? NAN : member.number();
    }
    return values;
}

}  // namespace spherebench::reference
