// VTK files: legacy ones with SPHEREBENCH_FUZZ_LEGACY, and else XML.
#include "input.hpp"
#include "spherebench/harness/import/field/formats.hpp"

using namespace spherebench;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const std::string_view text = fuzz::as_text(data, size);
#ifdef SPHEREBENCH_FUZZ_LEGACY
    if (!text.starts_with("# vtk DataFile")) return 0;
#else
    if (text.starts_with('#')) return 0;
#endif
    fuzz::offer(text, [](const Path& file) {
        const harness::StoredField field = harness::read_field(file, {});
        const auto flow = field.around({}, {}, 1);
        for (const auto& corner : {field.low, field.high}) flow->velocity({corner[0], corner[1], corner[2]});
    });
    return 0;
}
