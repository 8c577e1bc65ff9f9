#include "spherebench/support/unicode.hpp"

#include <boost/locale/encoding_utf.hpp>

namespace spherebench {

std::string_view utf16_mark(std::string_view bytes) {
    return bytes.starts_with("\xFE\xFF") || bytes.starts_with("\xFF\xFE") ? bytes.substr(0, 2) : "";
}

std::string decode_text(std::string_view bytes) {
    if (bytes.starts_with("\xEF\xBB\xBF")) return std::string(bytes.substr(3));
    if (utf16_mark(bytes).empty()) return std::string(bytes);
    const bool big_endian = bytes.starts_with('\xFE');
    std::u16string units;
    units.reserve(bytes.size() / 2);
    for (std::size_t i = 2; i + 1 < bytes.size(); i += 2) {
        const auto high = static_cast<unsigned char>(bytes[big_endian ? i : i + 1]);
        const auto low = static_cast<unsigned char>(bytes[big_endian ? i + 1 : i]);
        units.push_back(static_cast<char16_t>(high << 8 | low));
    }
    return boost::locale::conv::utf_to_utf<char>(units);
}

std::string valid_utf8(std::string_view text) {
    namespace utf = boost::locale::utf;
    std::string result;
    const char* const end = text.data() + text.size();
    for (const char* first = text.data(); first != end;) {
        const char* next = first;
        if (utf::is_valid_codepoint(utf::utf_traits<char>::decode(next, end))) {
            result.append(first, next);
            first = next;
        } else {
            result += "\xEF\xBF\xBD";
            ++first;
        }
    }
    return result;
}

}  // namespace spherebench
