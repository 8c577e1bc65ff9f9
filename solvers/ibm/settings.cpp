#include "spherebench/ibm/settings.hpp"

#include <algorithm>

#include "spherebench/ibm/fft.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::ibm {
namespace {

/// The place of the option `key` among its choices, of which the first is the default.
std::size_t choose(const Json& options, const char* key, const std::vector<std::string>& choices) {
    const std::string choice = options.string_or(key, choices.front());
    if (!contains(choices, choice)) {
        options.at(key).refuse(fmt::format(R"(is "{}". It must be {})", choice, join(choices, " or ")));
    }
    return std::find(choices.begin(), choices.end(), choice) - choices.begin();
}

void require_room(const protocol::Domain& domain) {
    if (domain.closed)
        throw InputError(
            "ibm has no tank, or any other closed vessel. Judge your own results with check, or give "
            "--solver a manifest");
    const auto require = [](const char* name, double value, double least, const char* option) {
        constexpr double most = 1000;
        if (!(value >= least && value <= most)) {
            throw InputError("ibm: the box's {} is {:g} diameters, but must be from {:g} to {:g}. Change {}",
                             name, value, least, most, option);
        }
    };
    require("width", domain.width, 3, "width");
    require("length upstream of the sphere", domain.upstream, 2, "the request's domain");
    require("length downstream of the sphere", domain.downstream, 2, "length");
}

}  // namespace

Settings read_settings(const protocol::Request& request) {
    const Json& options = request.options;
    options.allow_only({"scheme", "cfl", "precision", "width", "length", "kick"});
    const double resolution = request.resolution;
    if (!(resolution >= 8 && resolution <= 1024)) {
        throw InputError("ibm: the resolution is {:g} cells per diameter. Give one from 8 to 1024",
                         resolution);
    }
    const protocol::Domain& domain = request.domain;
    require_room(domain);

    std::vector<std::string> names;
    std::vector<std::string> for_light_spheres;
    for (const Scheme& scheme : schemes()) {
        names.emplace_back(scheme.name);
        if (scheme.takes_light_spheres) for_light_spheres.emplace_back(scheme.name);
    }
    const Scheme scheme = schemes()[choose(options, "scheme", names)];
    if (!scheme.takes_light_spheres && !request.is_fixed() && request.density_ratio < 1) {
        throw InputError(
            "ibm: the density ratio is {:g}, but scheme={} subtracts the displaced fluid's inertia from the "
            "sphere's, which is unstable at a ratio below 1. Use --set scheme={}, which takes any density "
            "ratio",
            request.density_ratio, scheme.name, join(for_light_spheres, " or "));
    }
    const Json* const cfl = options.find("cfl");
    return {.scheme = scheme,
            .double_precision = choose(options, "precision", {"single", "double"}) == 1,
            .cfl = cfl != nullptr ? cfl->number(0.01, 1) : scheme.cfl,
            .galileo = request.galileo,
            .density_ratio = request.density_ratio,
            .resolution = resolution,
            .grid = {nearest_fft_size(domain.width * resolution),
                     std::lround((domain.upstream + domain.downstream) * resolution)},
            .height = std::round(domain.upstream * resolution),
            .threads = request.threads,
            .fixed = request.is_fixed(),
            .torque = request.torque};
}

}  // namespace spherebench::ibm
