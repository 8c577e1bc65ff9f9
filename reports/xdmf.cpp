#include "spherebench/reports/xdmf.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <pugixml.hpp>
#include <sstream>

#include "spherebench/metrics/paths/kinematics.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/hdf5.hpp"
#include "spherebench/support/text.hpp"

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

/// Our data file holds these and nothing else.
constexpr std::array axis_names{"x", "y", "z"};
constexpr std::array array_names{"relative_velocity", "u_parallel", "lambda_2", "wall_distance"};

Path xdmf_file(const Path& snapshot) {
    return Path(snapshot).replace_extension(".xdmf");
}

Path data_file(const Path& snapshot) {
    return snapshot.parent_path() / data_name(snapshot);
}

/// The text of the .xdmf file, for a grid of `nodes` along z, y and x.
std::string xdmf_text(const Path& snapshot, const Shape& nodes, double time) {
    const auto refer = [&](pugi::xml_node parent, const char* name, const Shape& shape) {
        add(parent, "DataItem",
            {{"Dimensions", dimensions(shape)},
             {"NumberType", "Float"},
             {"Precision", "4"},
             {"Format", "HDF"}})
            .text() = fmt::format("{}:/{}", data_name(snapshot), name).c_str();
    };
    pugi::xml_document document;
    const pugi::xml_node domain = add(add(document, "Xdmf", {{"Version", "2.0"}}), "Domain", {});
    const pugi::xml_node grid = add(domain, "Grid", {{"Name", "flow"}, {"GridType", "Uniform"}});
    if (std::isfinite(time)) add(grid, "Time", {{"Value", fmt::format("{}", time)}});
    add(grid, "Topology", {{"TopologyType", "3DRectMesh"}, {"Dimensions", dimensions(nodes)}});
    // Readers disagree on the order of an origin's components, but not on that of three axes.
    const pugi::xml_node geometry = add(grid, "Geometry", {{"GeometryType", "VXVYVZ"}});
    for (std::size_t axis = 0; axis < 3; ++axis) refer(geometry, axis_names[axis], {nodes[2 - axis]});
    for (std::size_t i = 0; i < array_names.size(); ++i) {
        const bool is_vector = i == 0;
        Shape shape = nodes;
        if (is_vector) shape.push_back(3);
        refer(add(grid, "Attribute",
                  {{"Name", array_names[i]},
                   {"AttributeType", is_vector ? "Vector" : "Scalar"},
                   {"Center", "Node"}}),
              array_names[i], shape);
    }
    std::ostringstream text;
    document.save(text, "  ");
    return text.str();
}

/// Whether the .xdmf file is, to the letter, what we write for its grid and time.
bool is_our_text(const Path& snapshot) {
    constexpr std::size_t longest = 1 << 16;
    const Path file = xdmf_file(snapshot);
    if (!is_regular_file(file) || file_size(file) > longest) return false;
    const std::string text = read_file(file, longest);
    pugi::xml_document document;
    document.load_string(text.c_str());
    const pugi::xml_node grid = document.first_element_by_path("Xdmf/Domain/Grid");
    Shape nodes(3);
    std::istringstream(grid.child("Topology").attribute("Dimensions").value()) >> nodes[0] >> nodes[1] >>
        nodes[2];
    const double time = parse_number(grid.child("Time").attribute("Value").value()).value_or(NAN);
    return text == xdmf_text(snapshot, nodes, time);
}

using GridAxes = std::array<std::vector<float>, 3>;

/// The axes in the data file, if it is ours.
std::optional<GridAxes> our_axes(const Path& snapshot) {
    if (!is_regular_file(data_file(snapshot))) return std::nullopt;
    try {
        const Hdf5Reader data(data_file(snapshot));
        const auto has = [&](const char* name) { return data.has(name); };
        if (!data.has_attribute("format") || !std::ranges::all_of(array_names, has) ||
            data.members("/", 100).size() != axis_names.size() + array_names.size())
            return std::nullopt;
        GridAxes axes;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            for (const double place : data.read(axis_names[axis]))
                axes[axis].push_back(static_cast<float>(place));
        }
        return axes;
    } catch (const InputError&) {
        return std::nullopt;
    }
}

/// The one of the two files that exists and is not ours; empty if there is none.
Path foreign_file(const Path& snapshot) {
    if (exists(symlink_status(xdmf_file(snapshot))) && !is_our_text(snapshot)) return xdmf_file(snapshot);
    if (exists(symlink_status(data_file(snapshot))) && !our_axes(snapshot)) return data_file(snapshot);
    return {};
}

GridAxes axes_of(const metrics::SampledFlow& sampled) {
    GridAxes axes;
    for (int axis = 0; axis < 3; ++axis) {
        for (std::size_t i = 0; i < sampled.count[axis]; ++i)
            axes[axis].push_back(
                static_cast<float>(sampled.origin[axis] + sampled.spacing * static_cast<double>(i)));
    }
    return axes;
}

void write_sampled(const Path& snapshot, const metrics::Flow& flow, const metrics::SampledFlow& sampled) {
    const Shape nodes{sampled.count[2], sampled.count[1], sampled.count[0]};
    const GridAxes axes = axes_of(sampled);
    Hdf5Writer data(data_file(snapshot));
    for (std::size_t axis = 0; axis < 3; ++axis)
        data.write(axis_names[axis], {axes[axis].size()}, axes[axis].data());

    const auto store = [&](const char* name, std::size_t components, const auto& value_at) {
        std::vector<float> values(components * sampled.velocity.size());
        for (std::size_t i = 0; i < values.size(); ++i) values[i] = static_cast<float>(value_at(i));
        Shape shape = nodes;
        if (components > 1) shape.push_back(components);
        data.write(name, shape, values.data());
    };
    const Vec3 e_parallel = metrics::LocalAxes(flow.particle_velocity - flow.ambient_velocity).e_parallel;
    store("relative_velocity", 3,
          [&](std::size_t i) { return sampled.velocity[i / 3][static_cast<int>(i % 3)]; });
    store("u_parallel", 1, [&](std::size_t i) { return -dot(sampled.velocity[i], e_parallel); });
    store("lambda_2", 1, [&](std::size_t i) { return sampled.lambda_2[i]; });
    store("wall_distance", 1, [&](std::size_t i) {
        const Vec3 offset{axes[0][i % nodes[2]], axes[1][i / nodes[2] % nodes[1]],
                          axes[2][i / nodes[2] / nodes[1]]};
        return norm(offset) - metrics::sphere_radius;
    });
    data.commit();
    write_file(xdmf_file(snapshot), xdmf_text(snapshot, nodes, flow.time));
}

}  // namespace

Path write_xdmf(const Path& snapshot, const metrics::Flow& flow, const metrics::SampleBox& box) {
    if (const Path foreign = foreign_file(snapshot); !foreign.empty()) {
        throw InputError(
            "{}: is not as spherebench wrote it, so it is kept. Rename it, and repeat the command",
            foreign.string());
    }
    write_sampled(snapshot, flow, sample_flow(flow, box));
    return xdmf_file(snapshot);
}

void write_preview(const Path& snapshot, const metrics::Flow& flow, const metrics::SampleBox& box) {
    if (!foreign_file(snapshot).empty()) return;
    const metrics::SampledFlow sampled = sample_flow(flow, box);
    const std::optional<GridAxes> earlier = our_axes(snapshot);
    if (!earlier || *earlier == axes_of(sampled)) write_sampled(snapshot, flow, sampled);
}

}  // namespace spherebench::reports
