#pragma once

#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "scenarios/distribution.hpp"
#include "scenarios/text/document.hpp"
#include "scenarios/text/units.hpp"

namespace understudy::scenarios {

/// What a distribution draws.
struct Quantity {
    double (*parse)(std::string_view) = nullptr;
    double most = 0;
    std::string_view endless{};        ///< the word for "no limit", where that is allowed
    std::optional<int> least_count{};  ///< set if draws are whole numbers

    static Quantity count(int least, int most);
    static Quantity price();
    static Quantity time(std::string_view endless = {});
    static Quantity delay(std::string_view endless = {});
    static Quantity bandwidth(std::string_view endless = {});
};

/// A value of a config, instance or plan, under its key. Each reader throws an InputError with the file, line, key and
/// what is allowed.
class Setting {
public:
    Setting(const Value& value, std::string key, const std::string& source)
        : value_(&value), key_(std::move(key)), source_(&source) {}

    Place place() const { return {*source_, value_->line}; }
    const std::string& name() const { return value_->key; }
    bool is(std::string_view word) const { return value_->kind == Value::Kind::scalar && value_->text == word; }
    bool is_null() const { return value_->kind == Value::Kind::null; }
    bool is_list() const { return value_->kind == Value::Kind::list; }
    bool is_map() const { return value_->kind == Value::Kind::map; }
    [[noreturn]] void fail(const std::string& cause) const;

    const std::string& text() const;
    bool flag() const { return parsed(parse_bool); }
    int count(int least, int most) const { return static_cast<int>(long_count(least, most)); }
    std::int64_t long_count(std::int64_t least, std::int64_t most) const;
    double number(double least, double most) const;
    double positive_number(double most) const;
    Time time() const { return parsed(parse_time); }
    Time positive_time() const;
    double amount(const Quantity& quantity) const;
    Distribution distribution(const Quantity& quantity) const;

    /// The position of the value in `allowed`.
    std::size_t index_in(const std::vector<std::string>& allowed) const;
    const std::string& one_of(const std::vector<std::string>& allowed) const { return allowed[index_in(allowed)]; }

    /// `names` are in the order of the enum's values.
    template <typename Enum>
    Enum option(const std::vector<std::string>& names) const {
        return static_cast<Enum>(index_in(names));
    }

    template <typename Result>
    Result parsed(Result (*parse)(std::string_view)) const {
        try {
            return parse(text());
        } catch (const ValueError& error) {
            fail(error.what());
        }
    }

    std::vector<Setting> items(std::size_t least, std::size_t most) const;
    std::vector<std::string> distinct_texts(std::size_t least, std::size_t most) const;
    std::vector<Setting> members() const;

    /// Fails unless this is a map whose keys are all among `allowed`.
    void allow_keys(const std::vector<std::string>& allowed) const;
    std::optional<Setting> find(std::string_view name) const;
    Setting required(std::string_view name) const;

    /// A map's members under their proper keys, for files that other programs write: keys may differ from the allowed
    /// ones in letter case, spaces and punctuation, and a member with no value is left out.
    using Fields = std::map<std::string, Setting, std::less<>>;
    Fields fields(const std::vector<std::string>& required, const std::vector<std::string>& optional = {}) const;

private:
    Distribution shaped(const Quantity& quantity) const;
    double mean(const Quantity& quantity) const;

    const Value* value_;
    std::string key_;
    const std::string* source_;
};

}  // namespace understudy::scenarios
