#include "spherebench/harness/campaign/reference_cache.hpp"

#include <cstdlib>

#include "spherebench/harness/campaign/checksum.hpp"
#include "spherebench/harness/launch/job.hpp"
#include "spherebench/reference/names.hpp"
#include "spherebench/reports/writers.hpp"

namespace spherebench::harness {
namespace {

constexpr std::size_t largest_entry = std::size_t{64} << 20;

/// Empty if the environment names no place for it.
Path cache_entry(const std::string& key) {
    for (const auto& [variable, below] : {std::pair{"SPHEREBENCH_CACHE", ""},
                                          {"XDG_CACHE_HOME", "spherebench"},
                                          {"HOME", ".cache/spherebench"}}) {
        const char* const folder = std::getenv(variable);
        if (folder != nullptr && *folder != '\0')
            return Path(folder) / below / ("reference-" + checksum_of_text(key));
    }
    return {};
}

}  // namespace

std::optional<Reference> find_in_cache(const std::string& key) try {
    const std::string text = read_file(cache_entry(key), largest_entry);
    // The first line is the checksum of the rest.
    const std::size_t end = text.find('\n');
    const std::string_view rest = std::string_view(text).substr(end + 1);
    if (text.substr(0, end) != checksum_of_text(rest)) return std::nullopt;
    const Json json = Json::parse(rest, "the cache");
    if (json.at("key").string() != key) return std::nullopt;
    Reference found{
        .regime = metrics::regime_named(json.at("regime").string()).value_or(metrics::Regime::transient),
        .values = reference::quantities_in(json, "values"),
        .uncertainty = reference::quantities_in(json, "uncertainty")};
    for (const Json& stored : json.at("curves").members()) {
        metrics::Curve& curve = found.curves.emplace_back(metrics::Curve{stored.key()});
        for (const Json& column : stored.members()) {
            curve.headings.push_back(column.key());
            std::vector<double>& values = curve.columns.emplace_back();
            for (const Json& value : column.items())
                values.push_back(value.type() == Json::Type::null ? NAN : value.number());
        }
    }
    return found;
} catch (const std::runtime_error&) {
    return std::nullopt;
}

void store_in_cache(const std::string& key, const Reference& reference) {
    const Path entry = cache_entry(key);
    if (entry.empty()) return;
    Json curves = Json::object();
    for (const metrics::Curve& curve : reference.curves) {
        Json columns = Json::object();
        for (std::size_t c = 0; c < curve.columns.size(); ++c)
            columns.set(curve.headings[c], Json::array(curve.columns[c]));
        curves.set(curve.name, std::move(columns));
    }
    const std::string text = Json::object({{"key", key},
                                           {"regime", std::string(name_of(reference.regime))},
                                           {"values", reports::to_json(reference.values)},
                                           {"uncertainty", reports::to_json(reference.uncertainty)},
                                           {"curves", curves}})
                                 .dump();
    // Each command writes under a name of its own, so an entry is always one command's whole file.
    const Path own = entry.string() + "." + Job::new_id();
    try {
        create_directories(entry.parent_path());
        write_file(own, checksum_of_text(text) + "\n" + text);
        rename(own, entry);
    } catch (const std::runtime_error&) {
        std::error_code ignored;
        remove(own, ignored);
    }
}

}  // namespace spherebench::harness
