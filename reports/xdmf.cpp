#include "spherebench/reports/xdmf.hpp"

#include <fmt/core.h>

#include <pugixml.hpp>
#include <sstream>

#include "spherebench/metrics/paths/kinematics.hpp"
#include "spherebench/support/hdf5.hpp"

namespace spherebench::reports {
namespace {

using metrics::Vec3;

pugi::xml_node add(pugi::xml_node parent, const char* tag,
                   std::initializer_list<std::pair<const char*, std::string>> attributes) {
    pugi::xml_node node = parent.append_child(tag);
    for (const auto& [name, value] : attributes) node.append_attribute(name) = value.c_str();
    return node;
}

std::string dimensions(const Shape& shape) {
    std::string text;
    for (const std::size_t count : shape) text += fmt::format("{}{}", text.empty() ? "" : " ", count);
    return text;
}

/// XDMF ends a file's name at a colon, and has no way to quote one; so all but plain characters are spelt
/// out.
std::string data_name(const Path& snapshot) {
    std::string name = "paraview-";
    for (const char c : snapshot.stem().string()) {
        const bool plain = (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') ||
                           c == '-' || c == '_' || c == '.';
        name += plain ? std::string(1, c) : fmt::format("+{:02x}", static_cast<unsigned char>(c));
    }
    return name + ".h5";
}

}  // namespace

Path write_xdmf(const Path& snapshot, const metrics::Flow& flow, const metrics::SampleBox& box) {
    const metrics::SampledFlow sampled = sample_flow(flow, box);
    const Shape nodes{sampled.count[2], sampled.count[1], sampled.count[0]};
    const std::string data_file = data_name(snapshot);
    Hdf5Writer data(snapshot.parent_path() / data_file);
    const auto store = [&](pugi::xml_node parent, const std::string& name, const Shape& shape,
                           const std::vector<float>& values) {
        data.write(name, shape, values.data());
        add(parent, "DataItem",
            {{"Dimensions", dimensions(shape)},
             {"NumberType", "Float"},
             {"Precision", "4"},
             {"Format", "HDF"}})
            .text() = fmt::format("{}:/{}", data_file, name).c_str();
    };

    pugi::xml_document document;
    const pugi::xml_node domain = add(add(document, "Xdmf", {{"Version", "2.0"}}), "Domain", {});
    const pugi::xml_node grid = add(domain, "Grid", {{"Name", "flow"}, {"GridType", "Uniform"}});
    if (std::isfinite(flow.time)) add(grid, "Time", {{"Value", fmt::format("{}", flow.time)}});
    add(grid, "Topology", {{"TopologyType", "3DRectMesh"}, {"Dimensions", dimensions(nodes)}});
    // Readers disagree on the order of an origin's components, but not on that of three axes.
    const pugi::xml_node geometry = add(grid, "Geometry", {{"GeometryType", "VXVYVZ"}});
    std::array<std::vector<float>, 3> axes;
    for (int axis = 0; axis < 3; ++axis) {
        for (std::size_t i = 0; i < sampled.count[axis]; ++i)
            axes[axis].push_back(
                static_cast<float>(sampled.origin[axis] + sampled.spacing * static_cast<double>(i)));
        store(geometry, std::string(1, "xyz"[axis]), {sampled.count[axis]}, axes[axis]);
    }

    const auto attribute = [&](const char* name, std::size_t components, const auto& value_at) {
        std::vector<float> values(components * sampled.velocity.size());
        for (std::size_t i = 0; i < values.size(); ++i) values[i] = static_cast<float>(value_at(i));
        Shape shape = nodes;
        if (components > 1) shape.push_back(components);
        store(add(grid, "Attribute",
                  {{"Name", name},
                   {"AttributeType", components > 1 ? "Vector" : "Scalar"},
                   {"Center", "Node"}}),
              name, shape, values);
    };
    const Vec3 e_parallel = metrics::LocalAxes(flow.particle_velocity - flow.ambient_velocity).e_parallel;
    attribute("relative_velocity", 3,
              [&](std::size_t i) { return sampled.velocity[i / 3][static_cast<int>(i % 3)]; });
    attribute("u_parallel", 1, [&](std::size_t i) { return -dot(sampled.velocity[i], e_parallel); });
    attribute("lambda_2", 1, [&](std::size_t i) { return sampled.lambda_2[i]; });
    attribute("wall_distance", 1, [&](std::size_t i) {
        const Vec3 offset{axes[0][i % nodes[2]], axes[1][i / nodes[2] % nodes[1]],
                          axes[2][i / nodes[2] / nodes[1]]};
        return norm(offset) - metrics::sphere_radius;
    });
    data.commit();

    std::ostringstream text;
    document.save(text, "  ");
    Path file = Path(snapshot).replace_extension(".xdmf");
    write_file(file, text.str());
    return file;
}

}  // namespace spherebench::reports
