#pragma once

#include <string>
#include <vector>
#include "spherebench/harness/import/history/recording.hpp"
#include "spherebench/support/files.hpp"

#include "spherebench/harness/import/history/array_table.hpp"
#include "spherebench/harness/import/history/text_table.hpp"

namespace spherebench::harness {

/// A kind of file: arrays, or a code's own kind of text table.
struct HistoryFormat {
    std::string name;
    std::string description;
    /// Whether a text that starts so, in lower case, is of this format; null for arrays.
    bool (*recognise)(std::string_view head);
    /// Adds to the recording's options what the format or its files say; null if they say nothing.
    void (*prepare)(const Path& file, std::string_view head, Recording& recording) = nullptr;
    /// Makes a table of the lines; null if they are one.
    Lines (*tabulate)(const Lines& lines, const std::string& name) = nullptr;
    /// Lists the arrays, or nothing if the file is of another format; null for text.
    std::optional<std::vector<Array>> (*arrays)(InputFile& input, const Path& file) = nullptr;
};

const std::vector<HistoryFormat>& history_formats();

/// What `--format` accepts.
std::vector<std::string> history_format_names();

/// What waLBerla's MotionSingleHeavySphere calls its history.
inline constexpr const char* walberla_history_name = "log_results.txt";

/// Moves each time to the end of its step, if the format stamps a step with its start.
void stamp_ends_of_steps(Recording& recording);

/// Reads a file of any format; "-" is standard input.
Recording read_history(const Path& file, const ImportOptions& options, const Part& part = {});

/// Reads files of any formats as one history. Those that start at the same time stand side by side; their
/// columns count in order, and the time once. The others follow each other in the order of their times.
Recording join_histories(const std::vector<Path>& files, const ImportOptions& options);

/// Reads files that each hold a column or a vector, row by row. Nothing if none of them is a single column.
std::optional<Recording> join_columns(const std::vector<Path>& files, const ImportOptions& options);

}  // namespace spherebench::harness
