#include "scenarios/text/document_builder.hpp"

#include <fmt/format.h>

#include <unordered_map>

#include "scenarios/text/limits.hpp"
#include "scenarios/text/messages.hpp"

namespace understudy::scenarios {

void DocumentBuilder::add(Value value) {
    if (open_.empty()) {
        root_ = std::move(value);
        return;
    }
    Open& parent = open_.back();
    if (wants_key()) {
        if (value.kind != Value::Kind::scalar) {
            throw InputError({source_, value.line}, "a key must be a name; this one is empty, null, a list or a map");
        }
        parent.key = std::move(value.text);
        parent.key_line = value.line;
        return;
    }
    if (parent.key) {
        value.key = std::move(*parent.key);
        value.line = parent.key_line;
        parent.key.reset();
    }
    parent.value.items.push_back(std::move(value));
}

void DocumentBuilder::add_scalar(std::string text, int line) {
    add({Value::Kind::scalar, {}, std::move(text), {}, line});
}

void DocumentBuilder::open(Value::Kind kind, int line) {
    check_depth(depth() + 1, line);
    open_.push_back({{kind, {}, {}, {}, line}, {}, 0});
}

Value DocumentBuilder::close() {
    Value value = std::move(open_.back().value);
    open_.pop_back();
    if (value.kind == Value::Kind::map) refuse_repeated_key(value);
    return value;
}

void DocumentBuilder::check_depth(std::size_t depth, int line) const {
    if (depth > max_nesting) {
        throw InputError({source_, line}, fmt::format("lists and maps nest deeper than the limit of {}", max_nesting));
    }
}

void DocumentBuilder::refuse_repeated_key(const Value& map) const {
    constexpr std::size_t most_to_scan = 16;  // a scan is quicker than hashing for the usual few keys
    std::unordered_map<std::string_view, const Value*> seen;
    for (const Value& member : map.items) {
        const Value* first = map.items.size() <= most_to_scan ? map.find(member.key)
                                                              : seen.try_emplace(member.key, &member).first->second;
        if (first != &member) {
            throw InputError({source_, member.line}, fmt::format("the key {} is given twice, first on line {}",
                                                                 in_quotes(member.key), first->line));
        }
    }
}

}  // namespace understudy::scenarios
