#pragma once

/// The handling of Ctrl-C and similar signals. They only set flags, which the loops that wait for solvers
/// read.
namespace spherebench::harness {

/// From now on SIGINT, SIGTERM, SIGQUIT and, unless under nohup, SIGHUP are only recorded, and do not end the
/// program. This also calls survive_failed_writes().
void catch_interrupts();

/// From now on a closed pipe or a limit on file size is a write error, and no signal that ends the program.
void survive_failed_writes();

/// The first signal that asked to stop; zero if none has.
int interrupt_signal();

/// Whether the user will not wait for checkpoints: a second Ctrl-C, or SIGQUIT.
bool interrupt_is_urgent();

/// If a signal has asked to stop, ends the program by that signal, so that a shell's loop stops too.
void die_if_interrupted();

/// For timing: seconds on a clock that never jumps.
double steady_seconds();

void sleep_seconds(double seconds);

/// The number of seconds in an environment variable, or `fallback` if it is not set.
double seconds_from_environment(const char* name, double fallback);

}  // namespace spherebench::harness
