// Histories of every format but HDF5, in any encoding, packed or not, alone or joined.
#include <cstdlib>

#include "input.hpp"
#include "spherebench/harness/import/history/hints.hpp"
#include "spherebench/harness/import/results/drag_table.hpp"
#include "spherebench/harness/import/results/gathering.hpp"

using namespace spherebench;
using namespace spherebench::harness;

namespace {

void read(const std::vector<Path>& files, const ImportOptions& options) {
    Recording recording = read_history_at(files, options);
    const RawRows& rows = recording.rows;
    if (rows.size() == 0 || (rows.main.empty() && rows.position.empty())) std::abort();
    for (const auto* column : {&rows.main, &rows.position, &rows.spin}) {
        if (!column->empty() && column->size() != rows.size()) std::abort();
    }
    for (std::size_t row = 1; row < rows.size(); ++row) {
        if (std::isfinite(rows.time[row - 1]) && rows.time[row] <= rows.time[row - 1]) std::abort();
    }
    const Recording sample = sample_of(recording);
    if (options.of_force) {
        convert_force(recording, 100, 1.09, 0);
        explain_drag(sample, 100, 1.09);
        return;
    }
    const Converted converted = convert_motion(recording, NAN, 1.5);
    if (converted.history.size() == 0 || converted.history.velocity.size() != converted.history.size())
        std::abort();
    suggest_options(sample, converted, {NAN, 1.5, -1.3, 0.014, false});
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const std::string_view bytes = fuzz::as_text(data, size);
    if (bytes.find("\x89HDF") != std::string_view::npos) return 0;
    // The size chooses the options, so that any sample is a seed.
    ImportOptions options{.diameter = 0.002, .gravity = 9.81};
    if (size % 2 == 1) options.time_step = 1e-3;
    if (size % 3 == 1) options.columns = {{"t", "1"}, {"u", "2"}, {"v", "3"}, {"w", "4"}};
    if (size % 5 == 1) options.particle = "1";
    if (size % 7 == 1) options.until = 0.1;
    if (size % 11 == 1) options.from = 0.02;
    // "&&" divides two files that are joined.
    const std::size_t end = bytes.find("&&");
    options.of_force = size % 4 == 2 || bytes.starts_with("# Force");
    options.of_force = options.of_force || bytes.find("Cd") != std::string_view::npos;
    if (size % 13 == 1) options.columns = {{"t", "1"}, {"u", "2+3"}};
    if (options.of_force && size % 3 == 2) options.sphere_fraction = 0.5;
    options.steady = options.of_force && size % 8 == 4;
    options.inflow = 0.05;
    options.join = end != std::string_view::npos;
    fuzz::offer(bytes.substr(0, end), [&](const Path& file) {
        for (const DragRow& row : options.of_force ? read_drag_table(file, options) : std::vector<DragRow>())
            read({file}, row.options);
        if (!options.join) return read({file}, options);
        const std::vector files{file.parent_path() / "position_1", file.parent_path() / "velocity_2"};
        rename(file, files[0]);
        std::ofstream(files[1], std::ios::binary) << bytes.substr(end + 2);
        read(files, options);
    });
    return 0;
}
