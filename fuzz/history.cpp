// Text histories of every format, in any encoding, packed or not.
#include <cstdlib>

#include "input.hpp"
#include "spherebench/harness/import/history/conversion.hpp"
#include "spherebench/harness/import/history/history_formats.hpp"

using namespace spherebench;
using namespace spherebench::harness;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    // The size chooses the options, so that any sample is a seed.
    ImportOptions options{.diameter = 0.002, .gravity = 9.81};
    if (size % 2 == 1) options.time_step = 1e-3;
    if (size % 3 == 1) options.columns = {{"t", "1"}, {"u", "2"}, {"v", "3"}, {"w", "4"}};
    if (size % 5 == 1) options.particle = "1";
    fuzz::offer(fuzz::as_text(data, size), [&](const Path& file) {
        InputFile input(file);
        Recording recording = read_text_history(input, file, options);
        const metrics::History& rows = recording.rows;
        if (rows.size() == 0 || rows.velocity.size() != rows.size()) std::abort();
        for (std::size_t row = 1; row < rows.size(); ++row) {
            if (std::isfinite(rows.time[row - 1]) && rows.time[row] <= rows.time[row - 1]) std::abort();
        }
        convert(recording, choose_frame(recording, NAN, 1.5), 1.5);
    });
    return 0;
}
