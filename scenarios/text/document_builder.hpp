#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "scenarios/text/document.hpp"

namespace understudy::scenarios {

/// Builds a Value from a parser's events, and holds the rules that YAML and JSON share.
class DocumentBuilder {
public:
    explicit DocumentBuilder(std::string source) : source_(std::move(source)) {}

    /// In a map, scalars and values alternate as key and member.
    void add(Value value);
    void add_scalar(std::string text, int line);
    void open(Value::Kind kind, int line);

    /// Returns the innermost open list or map, for the caller to `add`.
    Value close();

    bool wants_key() const {
        return !open_.empty() && open_.back().value.kind == Value::Kind::map && !open_.back().key;
    }
    std::size_t depth() const { return open_.size(); }
    void check_depth(std::size_t depth, int line) const;
    Value take() { return std::move(root_); }

private:
    struct Open {
        Value value;
        std::optional<std::string> key;  ///< that waits for its value
        int key_line = 0;
    };

    void refuse_repeated_key(const Value& map) const;

    std::string source_;
    std::vector<Open> open_;
    Value root_;
};

/// Returns nothing if the text is not strict JSON, and then says why in `syntax_error`.
std::optional<Value> parse_json(std::string_view text, const std::string& source,
                                std::optional<InputError>& syntax_error);

Value parse_yaml(std::string_view text, const std::string& source);

}  // namespace understudy::scenarios
