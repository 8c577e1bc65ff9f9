// Fields of every format that is not HDF5. An input is a set of files, each after a line "@@NAME".
#include "input.hpp"
#include "spherebench/harness/import/field/formats.hpp"

using namespace spherebench;

namespace {

/// Writes the files, and returns the first name, which stands for the field. One that ends in "/" is a
/// folder.
Path unpack(std::string_view text, const Path& folder) {
    Path first;
    while (text.starts_with("\n@@")) {
        const std::string_view part = text.substr(3, text.find("\n@@", 3) - 3);
        text.remove_prefix(3 + part.size());
        const std::string name(part.substr(0, part.find('\n')));
        const auto is_plain = [](char c) { return (c >= '-' && c <= '9') || (c >= 'A' && c <= 'z'); };
        if (name.empty() || name.size() > 100 || name[0] == '/' || name.find("..") != std::string::npos ||
            !std::all_of(name.begin(), name.end(), is_plain))
            break;
        if (first.empty()) first = folder / name;
        std::error_code ignored;
        create_directories((folder / name).parent_path(), ignored);
        std::ofstream(folder / name, std::ios::binary) << part.substr(std::min(name.size() + 1, part.size()));
    }
    return first;
}

void sample(harness::StoredField field) {
    metrics::MeshData& data = field.data;
    const auto [low, high] = data.velocity[0].extent();
    data.particle_position = 0.5 * (low + high);
    data.diameter = norm(high - low) / 8;
    if (!(data.diameter > 0)) return;
    const metrics::MeshFlow flow(std::move(data));
    const auto stored = [&](metrics::Vec3 offset) {
        return field.revolution ? field.revolution->onto_plane(offset) : offset;
    };
    flow.velocity(stored({0.7, 0.6, 1}));
    flow.wall_pressure(stored({0, 0, 1}));
    flow.stored_not_finite();
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const std::string_view text = fuzz::as_text(data, size);
    if (text.find("\x89HDF") != std::string_view::npos) return 0;
    const TemporaryFolder folder;
    const Path path = unpack(text, folder / "case");
    if (path.empty()) return 0;
    try {
        // A name such as x-wedge.vtu gives the field an axis of symmetry.
        const std::string name = path.lexically_relative(folder / "case").string();
        harness::FieldOptions options;
        if (name.size() > 1 && name[0] >= 'x' && name[0] <= 'z' && name[1] == '-')
            options.symmetry_axis = name[0] - 'x';
        sample(read_instant(harness::list_instants(path).back(), options));
    } catch (const InputError&) {
        return 0;
    }
    return 0;
}
