#include "spherebench/harness/campaign/setting.hpp"

#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {

Setting Setting::read(const Json& json) {
    json.allow_only({"help", "default", "choices", "min", "max", "integer"});
    Setting setting{.name = json.key(),
                    .help = json.string_or("help", ""),
                    .least = json.number_or("min", -HUGE_VAL),
                    .most = json.number_or("max", HUGE_VAL)};
    if (const Json* choices = json.find("choices")) setting.choices = choices->strings();
    if (const Json* whole = json.find("integer")) setting.whole = whole->boolean();
    if (const Json* value = json.find("default")) {
        setting.default_value = setting.choices.empty() ? Json(value->number(setting.least, setting.most))
                                                        : Json(value->string());
    }
    return setting;
}

Json Setting::parse(const std::string& text, const std::string& flag) const {
    if (contains(choices, text)) return text;
    const std::optional<double> value = parse_number(text);
    if (!choices.empty() || !value || !std::isfinite(*value) || *value < least || *value > most ||
        (whole && *value != std::floor(*value))) {
        throw InputError("{} is \"{}\". The valid values are: {}", flag, text, valid_values());
    }
    return *value;
}

std::string Setting::valid_values() const {
    if (!choices.empty()) return join(choices);
    const std::string kind = whole ? "whole numbers" : "numbers";
    return std::isfinite(least) || std::isfinite(most) ? fmt::format("{} from {} to {}", kind, least, most)
                                                       : kind;
}

std::string Setting::default_text() const {
    if (default_value.type() == Json::Type::null) return "-";
    return choices.empty() ? fmt::format("{}", default_value.number()) : default_value.string();
}

}  // namespace spherebench::harness
