# Only headers, so that each solver compiles them with its own flags and keeps its own round-off.
spherebench_library(spectral)
