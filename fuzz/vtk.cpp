// VTK files: legacy ones with SPHEREBENCH_FUZZ_LEGACY, and else XML.
#include "input.hpp"
#include "spherebench/harness/import/field/vtk_grid.hpp"

using namespace spherebench;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const std::string_view text = fuzz::as_text(data, size);
#ifdef SPHEREBENCH_FUZZ_LEGACY
    if (!text.starts_with("# vtk DataFile")) return 0;
#else
    if (text.starts_with('#')) return 0;
#endif
    fuzz::offer(text, [](const Path& file) {
        const harness::VtkGrid grid = harness::read_vtk(file, {});
        for (const metrics::GridVariable& variable :
             {grid.velocity[2], grid.pressure.value_or(grid.velocity[0])}) {
            const auto& [x, y, z] = variable.coordinates;
            variable.value(0, 0, 0);
            variable.value(x.size() - 1, y.size() - 1, z.size() - 1);
        }
    });
    return 0;
}
