#pragma once

#include "spherebench/harness/import/history/text_table.hpp"

namespace spherebench::harness {

/// Reads a text that is no plain table: a log of names and values, rows with words among their numbers, or a
/// block of lines for each time. A value is named by the words before it, or by a line of names above it. The
/// time opens a row, which is complete when each value that is needed has followed.
///
/// `head` holds the first lines, and `lines` gives all of them. Returns false, and takes no line, if the head
/// shows no such values; or if they are not enough and the text `may_be_table`.
bool read_labelled_log(const std::vector<std::string>& head, const Lines& lines, bool may_be_table,
                       Recording& recording);

}  // namespace spherebench::harness
