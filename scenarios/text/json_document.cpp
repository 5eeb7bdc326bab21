#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <memory>
#include <nlohmann/json.hpp>

#include "scenarios/text/document_builder.hpp"
#include "scenarios/text/limits.hpp"
#include "scenarios/text/strings.hpp"

namespace understudy::scenarios {
namespace {

using Json = nlohmann::json;

/// The parser's events carry no position, so its input iterator reports how far it has read.
struct ReportingIterator {
    using iterator_category = std::input_iterator_tag;
    using value_type = char;
    using difference_type = std::ptrdiff_t;
    using pointer = const char*;
    using reference = const char&;

    const char* at;
    const char** last_read;

    reference operator*() const { return *at; }
    ReportingIterator& operator++() {
        *last_read = at++;
        return *this;
    }
    bool operator==(const ReportingIterator& other) const { return at == other.at; }
};

class JsonEvents {
public:
    JsonEvents(std::string_view text, const std::string& source)
        : text_(text), source_(source), last_read_(text.data()), lines_(text), builder_(source) {}

    std::optional<Value> parse(std::optional<InputError>& syntax_error) {
        const ReportingIterator begin{std::to_address(text_.begin()), &last_read_};
        const ReportingIterator end{std::to_address(text_.end()), &last_read_};
        if (Json::sax_parse(begin, end, this)) return builder_.take();
        syntax_error.emplace(Place{source_, line()}, error_);
        return std::nullopt;
    }

    bool null() { return add({Value::Kind::null, {}, {}, {}, line()}); }
    bool boolean(bool value) { return scalar(value ? "true" : "false"); }
    bool number_integer(Json::number_integer_t value) { return scalar(std::to_string(value)); }
    bool number_unsigned(Json::number_unsigned_t value) { return scalar(std::to_string(value)); }
    bool number_float(double /*value*/, const std::string& written) { return scalar(written); }
    bool string(const std::string& value) { return scalar(value); }
    bool key(const std::string& name) { return scalar(name); }
    bool binary(const Json::binary_t& /*bytes*/) { return false; }
    bool start_object(std::size_t /*size*/) { return open(Value::Kind::map); }
    bool start_array(std::size_t /*size*/) { return open(Value::Kind::list); }
    bool end_object() { return add(builder_.close()); }
    bool end_array() { return add(builder_.close()); }

    bool parse_error(std::size_t /*offset*/, const std::string& /*token*/, const Json::exception& error) {
        // The message starts with a code and a position, and may end with any amount of the file.
        std::string_view cause = error.what();
        cause = cause.substr(0, std::min(cause.find("; last read"), cause.find(" parsing '")));
        const std::size_t dash = cause.find(" - ");
        error_ =
            fmt::format("bad JSON: {}", cause.substr(dash == std::string_view::npos ? cause.find(' ') + 1 : dash + 3));
        return false;
    }

private:
    int line() { return lines_.line_at(last_read_ - text_.data()); }

    bool add(Value value) {
        builder_.add(std::move(value));
        return true;
    }

    bool scalar(std::string text) {
        builder_.add_scalar(std::move(text), line());
        return true;
    }

    bool open(Value::Kind kind) {
        builder_.open(kind, line());
        return true;
    }

    std::string_view text_;
    std::string source_;
    const char* last_read_;
    LineCounter lines_;
    DocumentBuilder builder_;
    std::string error_;
};

}  // namespace

std::optional<Value> parse_json(std::string_view text, const std::string& source,
                                std::optional<InputError>& syntax_error) {
    // Every value follows one of these, so a file past the limit is refused before it takes any memory.
    const std::size_t marks =
        std::ranges::count_if(text, [](char mark) { return mark == ',' || mark == '[' || mark == '{'; });
    if (marks > max_values)
        throw InputError({source}, fmt::format("the file holds more than the limit of {} values", max_values));
    return JsonEvents(text, source).parse(syntax_error);
}

}  // namespace understudy::scenarios
