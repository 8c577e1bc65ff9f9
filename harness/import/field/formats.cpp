#include "spherebench/harness/import/field/formats.hpp"

#include "spherebench/harness/import/common/input_file.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"
#include "spherebench/support/unicode.hpp"

namespace spherebench::harness {

StoredField read_field(const Path& file, const FieldOptions& options) {
    // What a file of each format holds near its start, and its reader.
    constexpr std::array formats{std::pair{"# vtk datafile", &read_vtk}, std::pair{"<vtkfile", &read_vtk}};
    const std::string start = lower_case(decode_text(InputFile(file).peek().substr(0, 4096)));
    for (const auto& [mark, read] : formats) {
        if (start.find(mark) != std::string::npos) return read(file, options);
    }
    throw InputError("{}: is neither an HDF5 snapshot nor a VTK file. Check the path", file.string());
}

}  // namespace spherebench::harness
