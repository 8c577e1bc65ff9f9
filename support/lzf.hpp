#pragma once

#include <span>
#include <string_view>

namespace spherebench {

/// Unpacks Marc Lehmann's LZF format. False unless the data are sound and fill `out` exactly.
bool lzf_unpack(std::string_view packed, std::span<char> out);

}  // namespace spherebench
