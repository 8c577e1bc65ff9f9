#pragma once

#include <filesystem>
#include <string_view>

#include "spherebench/support/error.hpp"

namespace spherebench {

/// Something could not be written, as on a full disk. It ends a program with exit status 2.
class WriteError : public InputError {
public:
    /// How its message begins, by which it is known when another process reports it.
    static constexpr std::string_view opening = "cannot write ";

    WriteError(std::string_view what, std::string_view cause)
        : InputError("{}{}: {}", opening, what, cause) {}
};

/// A folder that cannot be made, or a file that cannot be moved, counts too.
inline bool is_failed_write(const std::exception& error) {
    return dynamic_cast<const WriteError*>(&error) != nullptr ||
           dynamic_cast<const std::filesystem::filesystem_error*>(&error) != nullptr;
}

}  // namespace spherebench
