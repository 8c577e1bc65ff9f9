#include "spherebench/protocol/request.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace spherebench::protocol {
namespace {

constexpr std::array symmetry_names{"none", "plane", "axis"};

bool flag_in(const Json& object, const char* key) {
    const Json* const value = object.find(key);
    return value != nullptr && value->boolean();
}

}  // namespace

Symmetry read_symmetry(const Json& json) {
    const auto* const found = std::find(symmetry_names.begin(), symmetry_names.end(), json.string());
    if (found == symmetry_names.end()) json.refuse("must be none, plane or axis");
    return static_cast<Symmetry>(found - symmetry_names.begin());
}

Vector read_torque(const Json& json) {
    const std::vector<double> parts = json.numbers();
    if (parts.size() != 3) json.refuse("must have three numbers: the torque about x, y and z");
    return {parts[0], parts[1], parts[2]};
}

Request read_request(const Path& file) {
    const Json json = Json::read(file);
    const Json& domain = json.at("domain");
    Request request{
        .case_name = json.at("case").string(),
        .galileo = json.at("galileo").number(1e-3, 1e6),
        .density_ratio = json.at("density_ratio").number(0, 1e6),
        .resolution = json.at("resolution").number(0, 1e6),
        .duration = json.at("duration").number(0, 1e9),
        .seed = static_cast<std::uint32_t>(json.at("seed").integer(0, UINT32_MAX)),
        .threads = static_cast<int>(json.at("threads").integer(1, 4096)),
        .resume = json.at("resume").boolean(),
        .snapshot_times = json.at("snapshot_times").numbers(),
        .domain = {domain.number_or("diameter", 0), domain.number_or("width", 0),
                   domain.at("upstream").number(), domain.at("downstream").number(),
                   flag_in(domain, "unbounded"), flag_in(domain, "closed"), flag_in(domain, "slip")},
        .options = json.at("options"),
        .initial_field = json.string_or("initial_field", ""),
    };
    if (const Json* reynolds = json.find("reynolds")) request.reynolds = reynolds->number(1e-3, 1e6);
    if (const Json* symmetry = json.find("symmetry")) request.symmetry = read_symmetry(*symmetry);
    if (const Json* transient = json.find("transient")) request.transient = transient->number(0, 1e9);
    if (const Json* torque = json.find("torque")) request.torque = read_torque(*torque);
    if (request.has_torque() && (request.is_fixed() || request.symmetry != Symmetry::none))
        json.at("torque").refuse("needs a free sphere without a symmetry. Leave out reynolds and symmetry");
    if (request.density_ratio == 1) {
        json.at("density_ratio").refuse("is 1, at which the sphere does not move. Give any other ratio");
    }
    if (!std::is_sorted(request.snapshot_times.begin(), request.snapshot_times.end())) {
        json.at("snapshot_times").refuse("must ascend");
    }
    return request;
}

Json to_json(const Request& request) {
    const Domain& domain = request.domain;
    const bool box = domain.width > 0;
    Json extent = Json::object({{box ? "width" : "diameter", box ? domain.width : domain.diameter},
                                {"upstream", domain.upstream},
                                {"downstream", domain.downstream}});
    if (domain.unbounded) extent.set("unbounded", true);
    if (domain.closed) extent.set("closed", true);
    if (domain.slip) extent.set("slip", true);
    Json json = Json::object({
        {"case", request.case_name},
        {"galileo", request.galileo},
        {"density_ratio", request.density_ratio},
        {"resolution", request.resolution},
        {"duration", request.duration},
        {"seed", request.seed},
        {"threads", request.threads},
        {"resume", request.resume},
        {"snapshot_times", Json::array(request.snapshot_times)},
        {"domain", extent},
        {"options", request.options},
    });
    if (!request.initial_field.empty()) json.set("initial_field", request.initial_field);
    if (request.is_fixed()) json.set("reynolds", request.reynolds);
    if (request.symmetry != Symmetry::none)
        json.set("symmetry", symmetry_names.at(static_cast<std::size_t>(request.symmetry)));
    if (request.transient > 0) json.set("transient", request.transient);
    if (request.has_torque()) json.set("torque", Json::array(request.torque));
    return json;
}

std::string snapshot_name(std::size_t index) {
    return fmt::format("snapshot-{:04}.h5", index + 1);
}

}  // namespace spherebench::protocol
