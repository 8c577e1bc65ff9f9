#include <algorithm>

#include "spherebench/reference/names.hpp"
#include "spherebench/reference/values.hpp"
#include "spherebench/support/data_folder.hpp"

namespace spherebench::reference {
namespace {

std::vector<PublishedRun> read_published_runs() {
    const Json json = Json::read(data_folder() / "reference" / "paper" / "immersed.json");
    std::vector<PublishedRun> runs;
    for (const Json& row : json.at("rows").items()) {
        row.allow_only(
            {"name", "case", "resolution", "cfl", "galileo", "values", "errors", "corrected_errors"});
        const Case* const benchmark = find_case(row.at("case").string());
        if (benchmark == nullptr) row.at("case").refuse("is not a case. Restore the file");
        runs.push_back({row.at("name").string(), benchmark->short_name(), row.at("resolution").number(),
                        row.at("cfl").number(), row.at("galileo").number(), quantities_from(row.at("values")),
                        quantities_from(row.at("errors")), quantities_in(row, "corrected_errors")});
    }
    return runs;
}

}  // namespace

const std::vector<PublishedRun>& published_runs() {
    static const std::vector<PublishedRun> runs = read_published_runs();
    return runs;
}

std::vector<OwnRow> own_rows() {
    const Json json = Json::read(data_folder() / "reference" / "ours" / "immersed.json");
    std::vector<OwnRow> rows;
    for (const Json& row : json.at("rows").items()) {
        row.allow_only({"name", "case", "resolution", "cfl", "galileo", "values", "errors", "uncertainty",
                        "regime", "verdict", "window", "planned_duration", "processor_seconds", "command",
                        "commit"});
        const auto paper = std::ranges::find(published_runs(), row.at("name").string(), &PublishedRun::name);
        if (paper == published_runs().end())
            row.at("name").refuse("is no row of the paper. Restore the file");
        const std::vector<double> window = row.at("window").numbers();
        rows.push_back({*paper, quantities_from(row.at("values")), quantities_from(row.at("uncertainty")),
                        row.at("regime").string(), row.at("verdict").string(), window.at(0), window.at(1),
                        row.number_or("planned_duration", window.at(1)), row.at("processor_seconds").number(),
                        row.at("command").string(), row.at("commit").string()});
    }
    std::ranges::sort(rows, {}, [](const OwnRow& row) {
        return std::ranges::find(published_runs(), row.paper.name, &PublishedRun::name);
    });
    return rows;
}

}  // namespace spherebench::reference
