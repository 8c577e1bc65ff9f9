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

Character next_character(std::string_view& text) {
    namespace utf = boost::locale::utf;
    const char* const first = text.data();
    const char* next = first;
    const utf::code_point code = utf::utf_traits<char>::decode(next, first + text.size());
    text.remove_prefix(utf::is_valid_codepoint(code) ? next - first : 1);
    return utf::is_valid_codepoint(code) ? Character{code, {first, next}} : Character{0xFFFD, "\xEF\xBF\xBD"};
}

std::string valid_utf8(std::string_view text) {
    std::string result;
    while (!text.empty()) result += next_character(text).bytes;
    return result;
}

}  // namespace spherebench
