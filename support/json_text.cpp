// Json to and from text. The only file that uses Boost.JSON.
#include <algorithm>
#include <boost/json/basic_parser_impl.hpp>
#include <boost/json/serialize.hpp>
#include <cmath>
#include <set>

#include "spherebench/support/error.hpp"
#include "spherebench/support/json.hpp"
#include "spherebench/support/text.hpp"
#include "spherebench/support/unicode.hpp"

namespace spherebench {

/// A handler for Boost.JSON's event parser. Unlike its document parser, this sees every key and the text of
/// every number, so it can refuse duplicates and convert without loss.
class JsonBuilder {
public:
    using Error = boost::system::error_code;
    using Text = boost::json::string_view;
    static constexpr std::size_t max_object_size = 100'000;
    static constexpr std::size_t max_array_size = 1'000'000;
    static constexpr std::size_t max_key_size = 1 << 12;
    static constexpr std::size_t max_string_size = 1 << 24;

    std::string place;  ///< The file and line being parsed.
    Json result;

    static bool on_document_begin(Error&) { return true; }
    static bool on_document_end(Error&) { return true; }
    static bool on_comment_part(Text, Error&) { return true; }
    static bool on_comment(Text, Error&) { return true; }
    bool on_object_begin(Error&) { return open(Json::object()); }
    bool on_array_begin(Error&) { return open(Json::array()); }
    bool on_object_end(std::size_t, Error&) { return close(); }
    bool on_array_end(std::size_t, Error&) { return close(); }
    bool on_key_part(Text part, std::size_t, Error&) { return append(part); }
    bool on_string_part(Text part, std::size_t, Error&) { return append(part); }
    bool on_number_part(Text part, Error&) { return append(part); }
    bool on_string(Text part, std::size_t, Error&) { return add(label(take(part))); }
    bool on_int64(std::int64_t, Text part, Error&) { return add_number(part); }
    bool on_uint64(std::uint64_t, Text part, Error&) { return add_number(part); }
    bool on_double(double, Text part, Error&) { return add_number(part); }
    bool on_bool(bool value, Error&) { return add(label(value)); }
    bool on_null(Error&) { return add(label(Json())); }

    bool on_key(Text part, std::size_t, Error&) {
        key_ = take(part);
        if (!open_.back().keys.insert(key_).second) {
            throw InputError("{}: the key \"{}\" appears twice. Remove one", place, key_);
        }
        return true;
    }

private:
    struct Container {
        Json value;
        std::set<std::string> keys;
    };

    bool append(Text part) {
        pending_.append(part.data(), part.size());
        return true;
    }

    std::string take(Text part) {
        append(part);
        return std::exchange(pending_, "");
    }

    Json label(Json value) {
        value.key_ = std::exchange(key_, "");
        value.place_ = place;
        return value;
    }

    bool add_number(Text part) {
        const std::string text = take(part);
        const std::optional<double> number = parse_number(text);
        if (!number) throw InputError("{}: the number {} is out of range. Correct it", place, text);
        return add(label(*number));
    }

    bool add(Json value) {
        if (open_.empty()) {
            result = std::move(value);
        } else {
            open_.back().value.children_.push_back(std::move(value));
        }
        return true;
    }

    bool open(Json container) {
        open_.push_back({label(std::move(container)), {}});
        return true;
    }

    bool close() {
        Json container = std::move(open_.back().value);
        open_.pop_back();
        return add(std::move(container));
    }

    std::vector<Container> open_;
    std::string pending_;
    std::string key_;
};

Json Json::parse(std::string_view text, const std::string& source) {
    boost::json::parse_options options;
    options.max_depth = 32;
    options.allow_comments = true;
    options.allow_trailing_commas = true;
    boost::json::basic_parser<JsonBuilder> parser(options);
    std::string& place = parser.handler().place;

    // Fed line by line, so that every value knows where it stands.
    const std::string decoded = decode_text(text) + "\n";
    std::string_view rest = decoded;
    for (std::size_t number = 1; !rest.empty(); ++number) {
        const std::string_view line = rest.substr(0, rest.find('\n') + 1);
        rest.remove_prefix(line.size());
        place = fmt::format("{}:{}", source, number);
        boost::system::error_code error;
        const std::size_t used = parser.write_some(!rest.empty(), line.data(), line.size(), error);
        if (error || used < line.size()) {
            throw InputError("{}: not valid JSON ({}). Check the quotes, commas and brackets up to here",
                             place, error ? error.message() : "text after the end");
        }
    }
    return std::move(parser.handler().result);
}

namespace {

std::string json_string(const std::string& text) {
    return boost::json::serialize(boost::json::string_view(valid_utf8(text)));
}

}  // namespace

std::string Json::dump() const {
    std::string out;
    dump_to(out, 0);
    return out + "\n";
}

void Json::dump_to(std::string& out, std::size_t indent) const {
    if (type_ == Type::boolean) {
        out += number_ != 0 ? "true" : "false";
    } else if (type_ == Type::number && std::isfinite(number_)) {
        out += fmt::format("{}", number_);
    } else if (type_ == Type::string) {
        out += json_string(text_);
    } else if (type_ == Type::array || type_ == Type::object) {
        const bool is_object = type_ == Type::object;
        const bool one_line = std::all_of(children_.begin(), children_.end(), [&](const Json& child) {
            return !is_object && child.type_ != Type::array && child.type_ != Type::object;
        });
        out += is_object ? '{' : '[';
        for (const Json& child : children_) {
            if (&child != &children_.front()) out += one_line ? ", " : ",";
            if (!one_line) out += "\n" + std::string(indent + 2, ' ');
            if (is_object) out += json_string(child.key_) + ": ";
            child.dump_to(out, indent + 2);
        }
        if (!one_line) out += "\n" + std::string(indent, ' ');
        out += is_object ? '}' : ']';
    } else {
        out += "null";
    }
}

}  // namespace spherebench
