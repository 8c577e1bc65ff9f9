#include "spherebench/harness/import/field/numbers.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>
#include <utility>

#include "spherebench/harness/import/common/binary.hpp"
#include "spherebench/harness/import/common/cells.hpp"
#include "spherebench/harness/import/common/input_file.hpp"
#include "spherebench/support/error.hpp"

namespace spherebench::harness {
namespace {

bool is_blank(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
}

template <class Separates>
std::string_view take_token(std::string_view& text, const Separates& separates) {
    std::size_t first = 0;
    while (first < text.size() && separates(text[first])) ++first;
    std::size_t end = first;
    while (end < text.size() && !separates(text[end])) ++end;
    const std::string_view token = text.substr(first, end - first);
    text.remove_prefix(end);
    return token;
}

std::string_view take_numeral(std::string_view& text) {
    return take_token(text, [](char c) { return is_blank(c) || c == '(' || c == ')'; });
}

double take_one_of(std::string_view& text, std::size_t index, std::size_t count, const std::string& place) {
    const std::string_view word = take_numeral(text);
    if (double value = 0; read_number(word, '.', value)) return value;
    throw InputError(
        "{} should have {} number{}, but after {} of them comes {}. Write or copy the file again", place,
        count, count == 1 ? "" : "s", index, word.empty() ? "nothing" : excerpt(word));
}

}  // namespace

void Batch::flush() {
    if (count_ > 0) sink_({values_.data(), std::exchange(count_, 0)});
}

std::uint64_t NumberType::bits(const char* first) const {
    return load_bits(first, bytes, big_endian);
}

std::size_t NumberType::decode(std::string_view data, std::size_t most, const Sink& sink) const {
    const std::size_t count = std::min(most, kind == bit ? 8 * data.size() : data.size() / bytes);
    Batch batch(sink);
    if (kind == bit) {
        for (std::size_t i = 0; i < count; ++i) batch.push(data[i / 8] >> (7 - i % 8) & 1);
    } else {
        const char code = kind == real ? 'f' : kind == integer ? 'i' : 'u';
        for (std::size_t i = 0; i < count; ++i)
            batch.push(load_number(&data[i * bytes], code, bytes, big_endian));
    }
    batch.flush();
    return count;
}

Numbers binary_numbers(const SharedBytes& owner, std::string_view data, NumberType type, std::size_t count,
                       const std::string& place) {
    return {count, place, [=](const Sink& sink) {
                if (type.size_of(count) > data.size())
                    throw InputError("{} is cut off. Write or copy the file again", place);
                type.decode(data, count, sink);
                owner->release();
            }};
}

Numbers text_numbers(const std::shared_ptr<const void>& owner, std::string_view text, std::size_t count,
                     const std::string& place, bool exactly) {
    return {count, place, [owner, text, count, place, exactly](const Sink& sink) {
                std::string_view rest = text;
                const bool fits = count <= text.size() / 2 + 1;
                Batch batch(sink);
                for (std::size_t i = 0; i < count; ++i) {
                    const double value = take_one_of(rest, i, count, place);
                    if (fits) batch.push(value);
                }
                if (exactly && !take_numeral(rest).empty())
                    throw InputError(
                        "{} has more than the {} values of its grid. Check its extent and components", place,
                        count);
                batch.flush();
            }};
}

Numbers interleaved(const std::vector<Numbers>& parts) {
    return {parts.size() * parts[0].count, parts[0].place, [parts](const Sink& sink) {
                std::vector<std::vector<double>> values;
                for (const Numbers& part : parts) {
                    if (part.count != parts[0].count)
                        throw InputError("{} has parts of different lengths. Correct their dimensions",
                                         part.place);
                    values.push_back(load<double>(part));
                }
                Batch batch(sink);
                for (std::size_t i = 0; i < parts[0].count; ++i) {
                    for (const std::vector<double>& part : values) batch.push(part[i]);
                }
                batch.flush();
            }};
}

Numbers strided(const Numbers& source, std::size_t first, const std::vector<std::size_t>& counts,
                const std::vector<std::size_t>& steps) {
    double total = 1;
    auto last = static_cast<double>(first);
    for (std::size_t axis = 0; axis < counts.size(); ++axis) {
        total *= static_cast<double>(counts[axis]);
        last += (static_cast<double>(counts[axis]) - 1) * static_cast<double>(steps[axis]);
    }
    if (!(total > 0 && std::max(total - 1, last) < static_cast<double>(source.count)))
        throw InputError("{} has too few values for the part that is selected. Correct the dimensions",
                         source.place);
    const auto count = static_cast<std::size_t>(total);
    return {count, source.place, [=](const Sink& sink) {
                const std::vector<double> values = load<double>(source);
                Batch batch(sink);
                for (std::size_t i = 0; i < count; ++i) {
                    std::size_t at = first;
                    for (std::size_t axis = counts.size(), rest = i; axis-- > 0; rest /= counts[axis])
                        at += rest % counts[axis] * steps[axis];
                    batch.push(values[at]);
                }
                batch.flush();
            }};
}

template <class Number>
std::vector<Number> load(const Numbers& numbers, std::vector<Number> before) {
    as_count(static_cast<double>(numbers.count), std::numeric_limits<std::uint32_t>::max(),
             numbers.place + ": its length");
    const std::size_t total = before.size() + numbers.count;
    numbers.stream([&](std::span<const double> batch) {
        before.reserve(total);
        for (const double value : batch) {
            if constexpr (std::is_unsigned_v<Number>) {
                constexpr Number most = std::numeric_limits<Number>::max();
                if (!(value >= 0 && value <= most && static_cast<Number>(value) == value))
                    as_count(value, most, numbers.place + ": an entry");
            }
            before.push_back(static_cast<Number>(value));
        }
    });
    return before;
}

std::string_view take_word(std::string_view& text) {
    return take_token(text, is_blank);
}

double take_number(std::string_view& text, const std::string& place) {
    return take_one_of(text, 0, 1, place);
}

std::vector<double> take_numbers(std::string_view& text, std::size_t count, const std::string& place) {
    std::vector<double> values;
    while (values.size() < count) values.push_back(take_one_of(text, values.size(), count, place));
    return values;
}

std::size_t as_count(double value, std::size_t most, const std::string& place) {
    if (value >= 0 && value <= static_cast<double>(most) && value == std::floor(value))
        return static_cast<std::size_t>(value);
    throw InputError(
        "{} is {:.12g}, and must be a whole number within the limit of {}. Correct it, or write a part of "
        "the field",
        place, value, most);
}

template std::vector<float> load(const Numbers&, std::vector<float>);
template std::vector<double> load(const Numbers&, std::vector<double>);
template std::vector<std::uint8_t> load(const Numbers&, std::vector<std::uint8_t>);
template std::vector<std::uint32_t> load(const Numbers&, std::vector<std::uint32_t>);

}  // namespace spherebench::harness
