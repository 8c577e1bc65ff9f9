#pragma once

/// Standard output and standard error, for a command that must finish its files whatever becomes of them.
namespace spherebench::harness {

/// From now on no write to stdout or stderr fails or throws, and neither SIGPIPE nor SIGXFSZ ends the
/// program.
void guard_streams();

/// Flushes both. Throws WriteError if output was lost, unless its reader had closed the pipe.
void require_streams_written();

}  // namespace spherebench::harness
