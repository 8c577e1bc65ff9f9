#pragma once

#include <pugixml.hpp>

#include "spherebench/harness/import/field/numbers.hpp"

namespace spherebench::harness {

/// A parsed XML file. VTK's appended data are no XML, and are kept apart.
class XmlFile {
public:
    explicit XmlFile(const Path& file);

    [[noreturn]] void refuse(const std::string& problem) const;

    /// The `count` numbers of an attribute, or of `fallback` if there is none.
    std::vector<double> numbers(pugi::xml_node node, const char* attribute, std::size_t count,
                                const char* fallback = "") const;
    /// An attribute's one number, which must be whole and from 0 to `most`.
    std::size_t count(pugi::xml_node node, const char* attribute, std::size_t most,
                      const char* fallback = "") const;

    const Path path;
    const SharedBytes bytes;
    pugi::xml_document document;
    std::string_view appendix;
};

using SharedXml = std::shared_ptr<const XmlFile>;

inline std::string text_of(pugi::xml_node node, const char* attribute) {
    return node.attribute(attribute).value();
}

}  // namespace spherebench::harness
