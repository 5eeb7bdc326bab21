#include "sim/cli/document_reader.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "scenarios/text/messages.hpp"
#include "scenarios/text/strings.hpp"
#include "scenarios/text/text_file.hpp"
#include "scenarios/text/units.hpp"

namespace understudy::cli {

using scenarios::in_quotes;
using scenarios::Value;

bool NameIndex::add(const std::string& name) {
    if (!positions.try_emplace(name, static_cast<int>(names.size())).second) return false;
    names.push_back(name);
    return true;
}

DocumentReader::DocumentReader(std::string path)
    : path_(std::move(path)), root_(scenarios::parse_document(scenarios::read_text(path_), path_)) {}

void DocumentReader::refuse(const Value& value, std::string_view key, const std::string& cause) const {
    throw scenarios::InputError({path_, value.line}, fmt::format("{}: {}", key, cause));
}

DocumentReader::Members DocumentReader::members(const Value& map, std::string_view key,
                                                const std::vector<std::string>& required,
                                                const std::vector<std::string>& optional) const {
    if (map.kind != Value::Kind::map) {
        refuse(map, key, fmt::format("expected a map with {}", fmt::join(required, ", ")));
    }
    std::vector<std::string> allowed = required;
    allowed.insert(allowed.end(), optional.begin(), optional.end());
    Members found;
    for (const Value& member : map.items) {
        auto name = std::ranges::find(allowed, member.key);
        if (name == allowed.end())
            name = std::ranges::find(allowed, scenarios::fold_name(member.key), scenarios::fold_name);
        if (name == allowed.end()) {
            refuse(member, key,
                   fmt::format("unknown key {}; {}", in_quotes(member.key), scenarios::suggest(member.key, allowed)));
        }
        if (member.kind != Value::Kind::null && !found.emplace(*name, &member).second) {
            refuse(member, key, fmt::format("{} is given twice", in_quotes(*name)));
        }
    }
    for (const std::string& name : required) {
        if (!found.contains(name)) refuse(map, key, fmt::format("{} is missing", in_quotes(name)));
    }
    return found;
}

const std::vector<Value>& DocumentReader::list(const Value& value, std::string_view key) const {
    if (value.kind != Value::Kind::list) refuse(value, key, "expected a list");
    return value.items;
}

const std::string& DocumentReader::text(const Value& value, std::string_view key) const {
    if (value.kind == Value::Kind::null) refuse(value, key, "has no value");
    if (value.kind != Value::Kind::scalar) refuse(value, key, "expected a single value, not a list or a map");
    return value.text;
}

int DocumentReader::count(const Value& value, std::string_view key, int most) const {
    const std::int64_t number = parsed(value, key, scenarios::parse_count);
    if (number > most) refuse(value, key, fmt::format("{} is not a whole number from 0 to {}", number, most));
    return static_cast<int>(number);
}

int DocumentReader::look_up(const Value& place, std::string_view key, const std::string& name, std::string_view kind,
                            const NameIndex& known) const {
    const auto found = known.positions.find(name);
    if (found == known.positions.end()) {
        const bool accented = std::ranges::any_of(name, [](unsigned char byte) { return byte >= 0x80; });
        refuse(place, key,
               fmt::format("unknown {} {}{}; {}", kind, in_quotes(name),
                           accented ? " (accents must be encoded alike)" : "", scenarios::suggest(name, known.names)));
    }
    return found->second;
}

}  // namespace understudy::cli
