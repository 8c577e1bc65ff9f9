#include "spherebench/protocol/snapshot.hpp"

#include <cmath>

#include "spherebench/support/error.hpp"

namespace spherebench::protocol {

Vector read_vector(const Hdf5Reader& file, const std::string& name) {
    const std::vector<double> values = file.numbers(name, 3);
    if (!std::isfinite(values[0] + values[1] + values[2])) {
        throw InputError("{}: \"{}\" is not finite. Write the file again", file.path().string(), name);
    }
    return {values[0], values[1], values[2]};
}

void write_header(Hdf5Writer& file, const SnapshotHeader& header) {
    file.attribute("kind", header.kind);
    file.attribute("time", header.time);
    file.attribute("particle_position", header.particle_position);
    file.attribute("particle_velocity", header.particle_velocity);
    file.attribute("ambient_velocity", header.ambient_velocity);
    file.attribute("period", header.period);
    file.attribute("interface", std::string(header.sharp_interface ? "sharp" : "diffuse"));
}

SnapshotHeader read_header(const Hdf5Reader& file) {
    const std::string interface = file.has_attribute("interface") ? file.text("interface") : "diffuse";
    if (interface != "diffuse" && interface != "sharp") {
        throw InputError(R"({}: "interface" is "{}". It must be diffuse or sharp)", file.path().string(),
                         interface);
    }
    return {.kind = file.text("kind"),
            .time = file.number("time"),
            .particle_position = read_vector(file, "particle_position"),
            .particle_velocity = read_vector(file, "particle_velocity"),
            .ambient_velocity = read_vector(file, "ambient_velocity"),
            .period = read_vector(file, "period"),
            .sharp_interface = interface == "sharp"};
}

}  // namespace spherebench::protocol
