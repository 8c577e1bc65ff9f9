#pragma once

#include <map>

#include "spherebench/harness/import/field/numbers.hpp"

namespace spherebench::harness {

/// A file of OpenFOAM's, in ASCII or binary, from which its lists are taken in turn.
class FoamFile {
public:
    /// A collated file holds a `block` for each rank.
    FoamFile(const Path& file, std::size_t block);

    /// The class in its header, such as volVectorField.
    std::string kind() const { return entry("class"); }

    /// The next list, of items with so many labels or scalars each.
    Numbers take_list(std::size_t components, bool of_labels);
    /// The faces' points, and where each face starts among them.
    void take_faces(std::vector<std::uint32_t>& starts, std::vector<std::uint32_t>& points);
    /// The values in the cells of a field. A uniform one is repeated for as many `cells`.
    Numbers take_internal_field(std::size_t components, std::size_t cells);

private:
    [[noreturn]] void refuse(const std::string& problem) const;
    std::string entry(const std::string& key) const;
    void skip_blanks();
    std::string_view take_token();
    void expect(char mark);
    std::size_t take_count(std::size_t most);
    void read_header();
    void enter_block(std::size_t block);
    bool has_wide_numbers(std::size_t count, bool of_labels) const;
    Numbers repeated(std::size_t components, std::size_t count);

    SharedBytes bytes_;
    std::string name_;
    std::string_view rest_;
    std::map<std::string, std::string> header_;
};

}  // namespace spherebench::harness
