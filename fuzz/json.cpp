// JSON, as a manifest and as a tolerance file.
#include "input.hpp"
#include "spherebench/harness/campaign/manifest.hpp"

using namespace spherebench;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const std::string_view text = fuzz::as_text(data, size);
    fuzz::offer(text, [](const Path& file) { harness::read_manifest(file).choose_settings({"cfl=0.5"}); });
    fuzz::offer(text, [](const Path& file) { reference::parse_tolerance(file.string()); });
    return 0;
}
