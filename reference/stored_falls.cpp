#include "spherebench/reference/stored_falls.hpp"

#include "spherebench/support/data_folder.hpp"
#include "spherebench/support/json.hpp"

namespace spherebench::reference {

std::vector<Reference> stored_falls() {
    const Json json = Json::read(data_folder() / "reference" / "ours" / "falls.json");
    json.allow_only({"source", "times", "falls"});
    const std::vector<Json>& times = json.at("times").items();
    std::vector<Reference> falls;
    for (const Json& entry : json.at("falls").items()) {
        const Free sphere{entry.at("galileo").number(), entry.at("density_ratio").number()};
        const std::vector<Json>& speeds = entry.at("speeds").items();
        if (speeds.size() != times.size()) entry.refuse("must have a speed for each time. Restore the file");
        metrics::Curve curve{"fall", {"t", "u_pV"}};
        for (std::size_t i = 0; i < times.size(); ++i)
            curve.add_row({times[i].number(), std::copysign(speeds[i].number(), 1 - sphere.density_ratio)});
        falls.push_back({.set_up = {sphere}, .curves = {curve}, .source = Reference::Source::stored});
    }
    return falls;
}

}  // namespace spherebench::reference
