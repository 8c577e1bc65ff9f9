#pragma once

#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "spherebench/support/json.hpp"

/// Keeps the values of options that are named like secrets out of all that may be published.
namespace spherebench {

/// Such as license_token, apiKey or DB-PASSWORD.
bool is_named_like_a_secret(std::string_view name);

/// The object `options` with "***" for each secret. Masked options stay as they are.
Json masked_options(const Json& options);

class Secrets {
public:
    /// Learns the secrets among an object's members.
    void add_options(const Json& options);
    /// Learns those in the words of a command: NAME=VALUE anywhere in a word, --NAME VALUE, and a URL's
    /// password.
    void add_words(const std::vector<std::string>& words);

    /// `text` with "***" for each value that was learnt.
    std::string mask(std::string_view text) const;

private:
    void add(std::string_view name, std::string_view value);
    void learn(std::string_view name, std::string_view value);
    void add_urls(std::string_view word);

    /// Names and their values.
    std::set<std::pair<std::string, std::string>> known_;
};

/// Those of this command. Add to them only before threads start.
Secrets& command_secrets();

}  // namespace spherebench
