#include "spherebench/reference/own_rows.hpp"

#include "spherebench/support/data_folder.hpp"
#include "spherebench/support/json.hpp"

namespace spherebench::reference {

std::vector<OwnRow> own_rows() {
    const Json json = Json::read(data_folder() / "reference" / "ours" / "immersed.json");
    std::vector<OwnRow> rows;
    for (const PublishedRun& paper : published_runs()) {
        for (const Json& row : json.at("rows").items()) {
            if (row.at("name").string() != paper.name) continue;
            const auto& window = row.at("window").items();
            const Json* const planned = row.find("planned_duration");
            rows.push_back({paper, quantities_from(row.at("values")), quantities_from(row.at("uncertainty")),
                            row.at("regime").string(), row.at("verdict").string(), window.at(0).number(),
                            window.at(1).number(),
                            planned != nullptr ? planned->number() : window.at(1).number(),
                            row.at("processor_seconds").number(), row.at("command").string(),
                            row.at("commit").string()});
        }
    }
    return rows;
}

}  // namespace spherebench::reference
