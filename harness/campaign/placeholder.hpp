#pragma once

#include <string>

#include "spherebench/harness/campaign/campaign.hpp"

/// `{resolution}` in the options of `check`.
namespace spherebench::harness {

bool holds_resolution(const std::string& text);

/// `text` for the run of this index, or the path of this index.
std::string fill_resolution(std::string text, const CheckOptions& options, std::size_t run);

/// The options, with paths and fields that hold the placeholder written out for each run. Throws InputError
/// if it stands where nothing can fill it.
CheckOptions spell_out_paths(CheckOptions options);

/// Fills in the options that say what one run is judged by.
void fill_criteria(const CheckOptions& options, std::size_t run, JudgingOptions& judging);

/// What `--name` calls the code: the same at every resolution, so that its runs form one series.
std::string name_of_series(const CheckOptions& options);

}  // namespace spherebench::harness
