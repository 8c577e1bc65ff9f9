#include "spherebench/harness/import/field/formats/xdmf_items.hpp"

#include "spherebench/harness/import/common/cells.hpp"
#include "spherebench/harness/import/common/input_file.hpp"
#include "spherebench/harness/import/field/piece.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

/// An item's text, with the entities that the file's DOCTYPE declares, such as the name of its heavy data.
std::string text_with_entities(const XdmfElement& item) {
    std::string text(trim(item.node.child_value()));
    const std::size_t start = text.find('&');
    const std::size_t end = text.find(';', start);
    if (end == std::string::npos) return text;
    const std::string name = text.substr(start + 1, end - start - 1);
    for (const pugi::xml_node node : item.file->document.children()) {
        for (std::string_view rest = node.type() == pugi::node_doctype ? node.value() : ""; !rest.empty();) {
            if (!take_word(rest).ends_with("<!ENTITY") || take_word(rest) != name) continue;
            const std::vector<std::string> parts = split(rest, trim(rest).starts_with('\'') ? '\'' : '"');
            if (parts.size() > 2) return text.replace(start, end - start + 1, parts[1]);
        }
    }
    return text;
}

/// The XPath of an XPointer: xpointer(PATH), or element(/1/2) for children by their numbers.
std::string path_of_pointer(std::string pointer) {
    if (pointer.empty()) return "/*";
    const bool numbered = pointer.starts_with("element(");
    if (pointer.ends_with(')'))
        pointer = pointer.substr(pointer.find('(') + 1, pointer.size() - pointer.find('(') - 2);
    if (!numbered) return pointer;
    std::string path;
    for (const std::string& number : split(pointer, '/')) path += number.empty() ? "" : "/*[" + number + "]";
    return path;
}

NumberType number_type(const XdmfElement& item) {
    const std::string kind = item.word({"NumberType", "DataType"}, "float");
    const Shape precision = item.lengths({"Precision"});
    const std::size_t bytes = kind.ends_with("char")    ? 1
                              : !precision.empty()      ? precision[0]
                              : kind.ends_with("short") ? 2
                                                        : 4;
    const bool real = kind == "float" || kind == "double";
    if (bytes != 4 && bytes != 8 && (real || (bytes != 1 && bytes != 2)))
        item.file->refuse("a Precision is not that of a number");
    return {real                    ? NumberType::real
            : kind.starts_with('u') ? NumberType::natural
                                    : NumberType::integer,
            bytes, item.word({"Endian"}) == "big"};
}

}  // namespace

std::string XdmfElement::word(std::initializer_list<const char*> names, const char* fallback) const {
    for (const char* name : names) {
        for (const pugi::xml_attribute attribute : node.attributes()) {
            if (lower_case(attribute.name()) == lower_case(name)) return lower_case(trim(attribute.value()));
        }
    }
    return fallback;
}

Shape XdmfElement::lengths(std::initializer_list<const char*> names) const {
    const std::string text = word(names);
    const std::string place = fmt::format("{}: {} of {}", file->path.string(), *names.begin(), node.name());
    Shape shape;
    for (std::string_view rest = text; !rest.empty();)
        shape.push_back(as_count(take_number(rest, place), limit::file_bytes, place));
    return shape;
}

XdmfElement XdmfReader::open(const Path& file) {
    SharedXml& known = files_[canonical(file)];
    if (!known) {
        known = std::make_shared<XmlFile>(file);
        most_steps_ += 4 * known->bytes->bytes().size();
    }
    return {known, known->document};
}

void XdmfReader::count_step(const XmlFile& file) {
    if (++steps_ > most_steps_) file.refuse("its references repeat past the limit");
}

std::vector<XdmfElement> XdmfReader::select(const SharedXml& file, const std::string& path) {
    const auto [known, is_new] = selections_.try_emplace({file.get(), path});
    if (!is_new) return known->second;
    // Only plain paths, since a search within a search can take very long.
    const bool plain = path.size() < 300 && path.find("//", 1) == std::string::npos &&
                       path.find("..") == std::string::npos && path.find("::") == std::string::npos &&
                       path.find("[/") == std::string::npos;
    try {
        for (const pugi::xpath_node& found :
             plain ? file->document.select_nodes(path.c_str()) : pugi::xpath_node_set()) {
            if (!found.node().empty()) known->second.push_back({file, found.node()});
        }
    } catch (const pugi::xpath_exception&) {
        known->second.clear();
    }
    return known->second;
}

std::vector<XdmfElement> XdmfReader::included(const XdmfElement& include) {
    const std::string source = text_of(include.node, "href");
    const SharedXml file = source.empty() ? include.file : open(listed_file(include.file->path, source)).file;
    const std::string pointer = text_of(include.node, "xpointer");
    std::string path = path_of_pointer(pointer);
    // FEniCS and meshio take the mesh of another grid in this way.
    for (const char* name : {"Topology", "Geometry", "Time", "Attribute"})
        replace_all(path, fmt::format("self::{}", name), fmt::format("name()='{}'", name));
    std::vector<XdmfElement> found = select(file, path);
    if (found.empty()) include.file->refuse("nothing is found at " + excerpt(pointer, 200));
    if (found[0].node.name() != std::string_view("Xdmf")) return found;
    return select(file, "/Xdmf/Domain/Grid");
}

XdmfElement XdmfReader::resolved(XdmfElement element) {
    while (!text_of(element.node, "Reference").empty()) {
        count_step(*element.file);
        const std::string path = element.word({"Reference"}) == "xml"
                                     ? std::string(trim(element.node.child_value()))
                                     : text_of(element.node, "Reference");
        const std::vector<XdmfElement> found = select(element.file, path);
        if (found.empty()) element.file->refuse("nothing is found at " + excerpt(path, 200));
        element = found[0];
    }
    return element;
}

std::vector<XdmfElement> XdmfReader::children(const XdmfElement& parent, std::string_view name) {
    std::vector<XdmfElement> found;
    for (const pugi::xml_node node : parent.node.children()) {
        const XdmfElement own{parent.file, node};
        for (const XdmfElement& element :
             std::string_view(node.name()).ends_with(":include") ? included(own) : std::vector{own}) {
            count_step(*parent.file);
            if (element.node.name() == name) found.push_back(resolved(element));
        }
    }
    return found;
}

XdmfElement XdmfReader::child(const XdmfElement& parent, std::string_view name) {
    const std::vector<XdmfElement> found = children(parent, name);
    if (found.empty())
        parent.file->refuse(
            fmt::format("{} has no {}", parent.node.parent() ? excerpt(parent.node.name()) : "it", name));
    return found[0];
}

Numbers XdmfReader::numbers(const XdmfElement& item, int depth) {
    if (depth > 4) item.file->refuse("its data items nest past the limit");
    const std::string kind = item.word({"ItemType", "Type"}, "uniform");
    if (kind == "hyperslab") return hyperslab(item, depth);
    if (kind == "uniform") return stored(item);
    std::string function = item.word({"Function"});
    std::erase(function, ' ');
    std::vector<Numbers> parts;
    for (const XdmfElement& part : children(item, "DataItem")) parts.push_back(numbers(part, depth + 1));
    if (parts.size() == 3 && contains({"join($0,$1,$2)", "$0,$1,$2"}, function)) return interleaved(parts);
    // The third component of a flat field is often written as zero times another.
    if (parts.size() == 2 &&
        contains({"join($0,$1)", "$0,$1", "join($0,$1,0*$1)", "join($0,$1,0*$0)"}, function))
        return interleaved(parts);
    const std::string problem =
        fmt::format("{}: a data item of the kind {} is not read. Write the values themselves",
                    item.file->path.string(), excerpt(trim(kind + " " + function)));
    const Shape shape = item.lengths({"Dimensions"});
    std::size_t count = 1;
    for (const std::size_t length : shape) count *= length;
    return {count, item.file->path.string(), [problem](const Sink&) { throw InputError("{}", problem); }};
}

Numbers XdmfReader::hyperslab(const XdmfElement& item, int depth) {
    const std::vector<XdmfElement> parts = children(item, "DataItem");
    if (parts.size() != 2) item.file->refuse("a HyperSlab needs two data items");
    const Shape whole = parts[1].lengths({"Dimensions"});
    const std::size_t rank = whole.size();
    const Numbers selection = numbers(parts[0], depth + 1);
    if (selection.count != 3 * rank)
        item.file->refuse("a HyperSlab needs a start, a stride and a count for each dimension");
    const std::vector<std::uint32_t> given = load<std::uint32_t>(selection);
    Shape counts(rank);
    Shape steps(rank);
    std::size_t first = 0;
    for (std::size_t axis = rank, size = 1; axis-- > 0; size *= whole[axis]) {
        first += given[axis] * size;
        steps[axis] = given[rank + axis] * size;
        counts[axis] = given[2 * rank + axis];
    }
    return strided(numbers(parts[1], depth + 1), first, counts, steps);
}

Numbers XdmfReader::stored(const XdmfElement& item) {
    const std::string name = item.file->path.string();
    const Shape shape = item.lengths({"Dimensions"});
    double product = 1;
    for (const std::size_t length : shape) product *= static_cast<double>(length);
    const std::size_t count = as_count(product, std::size_t{1} << 48, name + ": the size of a data item");
    const std::string format = item.word({"Format"}, "xml");
    if (format == "xml")
        return text_numbers(item.file, item.node.child_value(), count, name + ": a data item", true);
    const std::string source = text_with_entities(item);
    const std::string place = fmt::format("{}: {}", name, excerpt(source, 200));
    const auto stream = [=](const Sink& sink) {
        if (format == "binary" && item.word({"Compression"}, "raw") == "raw") {
            const auto bytes =
                std::make_shared<FileBytes>(listed_file(item.file->path, source), FileBytes::raw);
            const Shape seek = item.lengths({"Seek"});
            const std::string_view data =
                bytes->bytes().substr(std::min(seek.empty() ? 0 : seek[0], bytes->bytes().size()));
            return binary_numbers(bytes, data, number_type(item), count, place).stream(sink);
        }
        const std::size_t colon = source.rfind(':');
        if (!format.starts_with("hdf") || colon == std::string::npos)
            throw InputError(
                "{} is neither raw binary data nor FILE:DATASET of HDF5. Write it as one of those", place);
        const Numbers values = hdf5_numbers(open_hdf5(listed_file(item.file->path, source.substr(0, colon))),
                                            source.substr(colon + 1));
        if (values.count != count)
            throw InputError("{} has {} values, and its Dimensions {}. Correct those", place, values.count,
                             count);
        values.stream(sink);
    };
    return {count, place, stream};
}

}  // namespace spherebench::harness
