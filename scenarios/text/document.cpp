#include "scenarios/text/document.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "scenarios/text/document_builder.hpp"
#include "scenarios/text/strings.hpp"

namespace understudy::scenarios {
namespace {

bool needs_no_quotes(std::string_view text) {
    const auto is_safe = [](char letter) {
        return is_letter(letter) || is_digit(letter) ||
               std::string_view("_./+- ").find(letter) != std::string_view::npos;
    };
    return !text.empty() && std::ranges::all_of(text, is_safe) && trim(text) == text && !text.starts_with('-') &&
           !text.starts_with("...") && lower_case(text) != "null";
}

std::string flow_scalar(const std::string& text) {
    if (needs_no_quotes(text)) return text;
    std::string result = "\"";
    for (const unsigned char letter : text) {
        if (letter == '"' || letter == '\\') result += '\\';
        result += letter < 0x20 || letter == 0x7F ? fmt::format("\\u{:04x}", letter) : std::string(1, letter);
    }
    replace_all(result, "\u00A0", "\\u00a0");  // which may else be read as a space
    return result + '"';
}

std::string flow_key(const std::string& key) {
    constexpr std::size_t longest_implicit_key = 1000;  // YAML looks only so far ahead for the colon
    const std::string scalar = flow_scalar(key);
    return (scalar.size() > longest_implicit_key ? "? " : "") + scalar + ": ";
}

}  // namespace

const Value* Value::find(std::string_view name) const {
    if (kind != Kind::map) return nullptr;
    const auto member = std::ranges::find(items, name, &Value::key);
    return member == items.end() ? nullptr : &*member;
}

void Value::set_lines(int number) {
    line = number;
    for (Value& item : items) item.set_lines(number);
}

Value parse_document(std::string_view text, const std::string& source) {
    // JSON is also YAML, but its own parser is much quicker.
    if (trim(text).starts_with('{') || trim(text).starts_with('[')) {
        std::optional<InputError> syntax_error;
        if (std::optional<Value> value = parse_json(text, source, syntax_error)) return std::move(*value);
        // YAML also reads the usual slips in JSON, such as a comma after the last item, or Python's NaN.
        try {
            return parse_yaml(text, source);
        } catch (const InputError&) {
            if (!trim(trim(text).substr(1)).starts_with('"')) throw;
            throw InputError(*syntax_error);
        }
    }
    return parse_yaml(text, source);
}

std::string to_flow_yaml(const Value& value) {
    if (value.kind == Value::Kind::null) return "null";
    if (value.kind == Value::Kind::scalar) return flow_scalar(value.text);
    const bool is_map = value.kind == Value::Kind::map;
    std::string result = is_map ? "{" : "[";
    for (const Value& item : value.items) {
        if (&item != value.items.data()) result += ", ";
        if (is_map) result += flow_key(item.key);
        result += to_flow_yaml(item);
    }
    return result + (is_map ? '}' : ']');
}

}  // namespace understudy::scenarios
