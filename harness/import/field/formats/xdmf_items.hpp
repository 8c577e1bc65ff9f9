#pragma once

#include <map>

#include "spherebench/harness/import/field/formats/hdf5_numbers.hpp"
#include "spherebench/harness/import/field/formats/xml_file.hpp"

namespace spherebench::harness {

/// An element of an XDMF file, or of one that it includes.
struct XdmfElement {
    SharedXml file;
    pugi::xml_node node;

    /// The first of these attributes that it has, in lower case. XDMF's names and values ignore case.
    std::string word(std::initializer_list<const char*> names, const char* fallback = "") const;
    /// The lengths in the first of these attributes; none if it has none.
    Shape lengths(std::initializer_list<const char*> names) const;
};

/// Follows XDMF's references and inclusions, and finds the numbers of its data items.
class XdmfReader {
public:
    XdmfElement open(const Path& file);
    std::vector<XdmfElement> children(const XdmfElement& parent, std::string_view name);
    /// Throws InputError if there is none.
    XdmfElement child(const XdmfElement& parent, std::string_view name);
    Numbers numbers(const XdmfElement& item, int depth = 0);

private:
    std::vector<XdmfElement> select(const SharedXml& file, const std::string& path);
    std::vector<XdmfElement> included(const XdmfElement& include);
    XdmfElement resolved(XdmfElement element);
    Numbers hyperslab(const XdmfElement& item, int depth);
    Numbers stored(const XdmfElement& item);
    void count_step(const XmlFile& file);

    std::map<Path, SharedXml> files_;
    std::map<std::pair<const XmlFile*, std::string>, std::vector<XdmfElement>> selections_;
    /// References can make a short file endless, so the elements that are visited are counted.
    std::size_t steps_ = 0;
    std::size_t most_steps_ = 10'000;
};

}  // namespace spherebench::harness
