// ParaView's two lists of files by time: .pvd in XML, and .series in JSON.
#include <map>

#include "spherebench/harness/import/field/formats.hpp"
#include "spherebench/harness/import/field/formats/xml_file.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/json.hpp"

namespace spherebench::harness {
namespace {

Instant instant_of(const Path& listing, double time, const std::vector<std::string>& parts) {
    const auto read = [listing, parts](Assembly& assembly) {
        for (const std::string& part : parts) assembly.include(listing, part);
    };
    return {std::isnan(time) ? listing.string() : fmt::format("{} at time {}", listing.string(), time), time,
            read};
}

std::vector<Instant> list_collection(const Path& path) {
    const XmlFile file(path);
    std::map<double, std::map<std::string, std::vector<std::string>>> timed;
    std::vector<std::string> untimed;
    for (const pugi::xml_node entry :
         file.document.child("VTKFile").child("Collection").children("DataSet")) {
        const double time = text_of(entry, "timestep").empty() ? NAN : file.numbers(entry, "timestep", 1)[0];
        // A restarted run lists a file again.
        std::vector<std::string>& parts = std::isnan(time) ? untimed : timed[time][text_of(entry, "part")];
        if (parts.empty() || parts.back() != text_of(entry, "file")) parts.push_back(text_of(entry, "file"));
    }
    if (timed.empty() && !untimed.empty()) return {instant_of(path, NAN, untimed)};
    std::vector<Instant> instants;
    for (const auto& [time, parts] : timed) {
        std::vector<std::string> names;
        for (const auto& part : parts) names.insert(names.end(), part.second.begin(), part.second.end());
        instants.push_back(instant_of(path, time, names));
    }
    return instants;
}

std::vector<Instant> list_series(const Path& path) {
    const Json series = Json::parse(read_file(path, limit::small_file_bytes), path.string());
    std::vector<Instant> instants;
    for (const Json& entry : series.at("files").items())
        instants.push_back(instant_of(path, entry.at("time").number(), {entry.at("name").string()}));
    return instants;
}

bool is_series(const Clues& clues) {
    return clues.mention("\"file-series-version\"") ||
           (clues.path.extension() == ".series" && !clues.start.empty());
}

}  // namespace

namespace format {
extern const FieldFormat paraview_collection{
    [](const Clues& clues) { return clues.mention("<vtkfile") && clues.mention("<collection"); },
    list_collection};
extern const FieldFormat paraview_series{is_series, list_series};
}  // namespace format

}  // namespace spherebench::harness
