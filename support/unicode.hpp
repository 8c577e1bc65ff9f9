#pragma once

#include <string>
#include <string_view>

namespace spherebench {

/// The byte-order mark of UTF-16, if the bytes start with one; else empty.
std::string_view utf16_mark(std::string_view bytes);

/// `bytes` as UTF-8 without a byte-order mark. UTF-16 is known by its mark; all else is passed on as it is.
std::string decode_text(std::string_view bytes);

struct Character {
    unsigned code;
    std::string_view bytes;
};

/// Takes the first character off UTF-8 text. A byte that starts none gives U+FFFD.
Character next_character(std::string_view& text);

/// `text` with each byte that is not part of a valid UTF-8 character replaced by U+FFFD.
std::string valid_utf8(std::string_view text);

}  // namespace spherebench
