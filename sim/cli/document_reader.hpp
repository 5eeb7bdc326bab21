#pragma once

#include <map>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "scenarios/text/document.hpp"

namespace understudy::cli {

/// Ids or type names in their written order.
struct NameIndex {
    std::vector<std::string> names;
    std::unordered_map<std::string, int> positions;

    /// False if the name is there already.
    bool add(const std::string& name);
};

/// Takes a JSON or YAML file apart. Whatever is not as asked throws an InputError with the file, line and `key`.
class DocumentReader {
public:
    using Value = scenarios::Value;
    /// A map's members by their proper key. Those with no value are left out.
    using Members = std::map<std::string, const Value*, std::less<>>;

    explicit DocumentReader(std::string path);

    const Value& root() const { return root_; }

    [[noreturn]] void refuse(const Value& value, std::string_view key, const std::string& cause) const;

    /// Keys may differ from the allowed ones in letter case, spaces and punctuation.
    Members members(const Value& map, std::string_view key, const std::vector<std::string>& required,
                    const std::vector<std::string>& optional) const;
    const std::vector<Value>& list(const Value& value, std::string_view key) const;
    const std::string& text(const Value& value, std::string_view key) const;
    int count(const Value& value, std::string_view key, int most) const;

    /// The position of `name`, a `kind` of thing written at `place`, among `known`.
    int look_up(const Value& place, std::string_view key, const std::string& name, std::string_view kind,
                const NameIndex& known) const;

    /// `parse` is one of the parsers in scenarios/text/units.hpp.
    template <class Parser>
    auto parsed(const Value& value, std::string_view key, Parser parse) const {
        try {
            return parse(text(value, key));
        } catch (const scenarios::ValueError& error) {
            refuse(value, key, error.what());
        }
    }

private:
    std::string path_;
    Value root_;
};

}  // namespace understudy::cli
