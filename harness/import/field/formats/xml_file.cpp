#include "spherebench/harness/import/field/formats/xml_file.hpp"

#include <algorithm>

#include "spherebench/harness/import/common/limits.hpp"
#include "spherebench/support/error.hpp"

namespace spherebench::harness {
namespace {

struct DepthCheck : pugi::xml_tree_walker {
    bool for_each(pugi::xml_node&) override { return depth() < limit::xml_depth; }
};

}  // namespace

XmlFile::XmlFile(const Path& file) : path(file), bytes(std::make_shared<FileBytes>(file, FileBytes::text)) {
    std::string_view text = bytes->bytes();
    std::string without_appendix;
    const std::size_t mark = text.find('_', text.find('>', text.find("<AppendedData")));
    if (mark != std::string_view::npos) {
        appendix = text.substr(mark + 1);
        text = without_appendix = std::string(text.substr(0, mark)) + "</AppendedData></VTKFile>";
    }
    const pugi::xml_parse_result result = document.load_buffer(
        text.data(), text.size(), pugi::parse_default | pugi::parse_doctype, pugi::encoding_utf8);
    if (!result) {
        const std::string_view before = text.substr(0, static_cast<std::size_t>(result.offset));
        refuse(fmt::format("line {}: {}", 1 + std::count(before.begin(), before.end(), '\n'),
                           result.description()));
    }
    DepthCheck check;
    if (!document.traverse(check))
        refuse(fmt::format("it nests deeper than the limit of {}", limit::xml_depth));
    bytes->release();
}

void XmlFile::refuse(const std::string& problem) const {
    throw InputError("{}: is incomplete or damaged: {}. Write or copy it again", path.string(), problem);
}

std::vector<double> XmlFile::numbers(pugi::xml_node node, const char* attribute, std::size_t count,
                                     const char* fallback) const {
    std::string_view text = node.attribute(attribute).as_string(fallback);
    return take_numbers(text, count, fmt::format("{}: {} of {}", path.string(), attribute, node.name()));
}

std::size_t XmlFile::count(pugi::xml_node node, const char* attribute, std::size_t most,
                           const char* fallback) const {
    return as_count(numbers(node, attribute, 1, fallback)[0], most,
                    fmt::format("{}: {}", path.string(), attribute));
}

}  // namespace spherebench::harness
