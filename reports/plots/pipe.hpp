#pragma once

#include <string>

namespace spherebench::reports {

/// Runs a shell command with `text` as its standard input, and waits for its end. It need not read it all.
void pipe_to(const std::string& command, const std::string& text);

}  // namespace spherebench::reports
