#include "scenarios/config/setting.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "scenarios/text/limits.hpp"
#include "scenarios/text/messages.hpp"
#include "scenarios/text/strings.hpp"

namespace understudy::scenarios {
namespace {

// Past these, nearly every draw is zero and the mean rests on draws too rare to ever see.
constexpr double least_weibull_shape = 0.1;
constexpr double most_lognormal_sigma = 4;

constexpr std::size_t most_choices = 100'000;
constexpr double no_limit = static_cast<double>(unlimited_bandwidth);
static_assert(unlimited_bandwidth == never.count() && unlimited_bandwidth == unlimited_delay.count());

}  // namespace

Quantity Quantity::count(int least, int most) {
    return {[](std::string_view text) { return static_cast<double>(parse_count(text)); }, 1.0 * most, {}, least};
}

Quantity Quantity::price() { return {parse_number, max_price}; }

Quantity Quantity::time(std::string_view endless) {
    return {[](std::string_view text) { return static_cast<double>(parse_time(text).count()); }, no_limit, endless};
}

Quantity Quantity::delay(std::string_view endless) {
    return {[](std::string_view text) { return static_cast<double>(parse_delay(text).count()); }, max_delay_ns,
            endless};
}

Quantity Quantity::bandwidth(std::string_view endless) {
    return {[](std::string_view text) { return static_cast<double>(parse_bandwidth(text)); }, max_bandwidth_bps,
            endless};
}

void Setting::fail(const std::string& cause) const { throw InputError(place(), key_ + ": " + cause); }

const std::string& Setting::text() const {
    if (value_->kind == Value::Kind::null) fail("a value is missing");
    if (value_->kind != Value::Kind::scalar) fail("expected a single value, not " + in_quotes(to_flow_yaml(*value_)));
    return value_->text;
}

std::int64_t Setting::long_count(std::int64_t least, std::int64_t most) const {
    const auto refuse = [&] {
        fail(fmt::format("{} is not a whole number from {} to {}", in_quotes(text()), least, most));
    };
    std::int64_t count = 0;
    try {
        count = parse_count(text());
    } catch (const ValueError&) {
        refuse();
    }
    if (count < least || count > most) refuse();
    return count;
}

double Setting::number(double least, double most) const {
    const double number = parsed(parse_number);
    if (number < least || number > most) fail(fmt::format("{} is not from {} to {}", in_quotes(text()), least, most));
    return number;
}

double Setting::positive_number(double most) const {
    const double number = parsed(parse_number);
    if (number <= 0 || number > most) fail(fmt::format("{} is not above 0 and at most {}", in_quotes(text()), most));
    return number;
}

Time Setting::positive_time() const {
    if (time() == Time{}) fail("the time must be above zero");
    return time();
}

double Setting::amount(const Quantity& quantity) const {
    if (quantity.least_count) return count(*quantity.least_count, static_cast<int>(quantity.most));
    if (!quantity.endless.empty() && is(quantity.endless)) return no_limit;
    const double amount = parsed(quantity.parse);
    if (amount == no_limit && !quantity.endless.empty()) return amount;
    if (amount == no_limit) fail(in_quotes(text()) + " is not allowed here; give an amount");
    if (amount > quantity.most) fail(fmt::format("{} is above the limit of {}", in_quotes(text()), quantity.most));
    return amount;
}

double Setting::mean(const Quantity& quantity) const {
    const double mean = quantity.least_count ? positive_number(quantity.most) : amount({quantity.parse, quantity.most});
    if (mean == 0) fail("the mean must be above zero");
    return mean;
}

Distribution Setting::shaped(const Quantity& quantity) const {
    const std::vector<std::string> shapes{"uniform", "exponential", "weibull", "lognormal", "choice"};
    if (value_->kind == Value::Kind::map) allow_keys(shapes);
    if (value_->kind != Value::Kind::map || value_->items.size() != 1) {
        fail(
            "expected a constant, or one of {uniform: [a, b]}, {exponential: MEAN}, {weibull: {mean: M, shape: K}}, "
            "{lognormal: {mean: M, sigma: S}}, {choice: [a, b, c]}");
    }
    const Setting shape = members().front();
    if (shape.name() == "exponential") return Distribution::weibull(shape.mean(quantity), 1);
    if (shape.name() == "uniform") {
        const Quantity finite{quantity.parse, quantity.most, {}, quantity.least_count};
        const std::vector<Setting> ends = shape.items(2, 2);
        const double low = ends[0].amount(finite);
        const double high = ends[1].amount(finite);
        if (low > high) shape.fail("the low end comes first");
        return Distribution::uniform(low, high);
    }
    if (shape.name() == "choice") {
        std::vector<double> values;
        for (const Setting& item : shape.items(1, most_choices)) values.push_back(item.amount(quantity));
        return Distribution::choice(std::move(values));
    }
    const bool weibull = shape.name() == "weibull";
    shape.allow_keys({"mean", weibull ? "shape" : "sigma"});
    const double mean = shape.required("mean").mean(quantity);
    return weibull ? Distribution::weibull(mean, shape.required("shape").number(least_weibull_shape, 100))
                   : Distribution::lognormal(mean, shape.required("sigma").number(0, most_lognormal_sigma));
}

Distribution Setting::distribution(const Quantity& quantity) const {
    if (value_->kind == Value::Kind::scalar) return Distribution::constant(amount(quantity));
    const Distribution drawn = shaped(quantity);
    return quantity.least_count ? drawn.whole(*quantity.least_count, static_cast<int>(quantity.most))
                                : drawn.capped(quantity.most);
}

std::size_t Setting::index_in(const std::vector<std::string>& allowed) const {
    const auto found = std::ranges::find(allowed, text());
    if (found == allowed.end()) fail(fmt::format("unknown value {}; {}", in_quotes(text()), suggest(text(), allowed)));
    return found - allowed.begin();
}

std::vector<Setting> Setting::items(std::size_t least, std::size_t most) const {
    if (value_->kind != Value::Kind::list) fail("expected a list, such as [a, b]");
    const std::size_t size = value_->items.size();
    if (size < least || size > most) {
        fail(least == most ? fmt::format("expected {} items, not {}", least, size)
                           : fmt::format("expected {} to {} items, not {}", least, most, size));
    }
    std::vector<Setting> settings;
    settings.reserve(size);
    for (const Value& item : value_->items) settings.emplace_back(item, key_, *source_);
    return settings;
}

std::vector<std::string> Setting::distinct_texts(std::size_t least, std::size_t most) const {
    std::vector<std::string> texts;
    std::set<std::string> seen;
    for (const Setting& item : items(least, most)) {
        if (!seen.insert(item.text()).second) item.fail(in_quotes(item.text()) + " is listed twice");
        texts.push_back(item.text());
    }
    return texts;
}

std::vector<Setting> Setting::members() const {
    if (value_->kind != Value::Kind::map) fail("expected keys with values, such as {key: value}");
    std::vector<Setting> settings;
    settings.reserve(value_->items.size());
    for (const Value& member : value_->items) settings.emplace_back(member, key_ + "." + member.key, *source_);
    return settings;
}

void Setting::allow_keys(const std::vector<std::string>& allowed) const {
    for (const Setting& member : members()) {
        if (std::ranges::find(allowed, member.name()) == allowed.end()) {
            member.fail("unknown key; " + suggest(member.name(), allowed));
        }
    }
}

std::optional<Setting> Setting::find(std::string_view name) const {
    const Value* member = value_->find(name);
    if (member == nullptr) return std::nullopt;
    return Setting(*member, key_ + "." + member->key, *source_);
}

Setting Setting::required(std::string_view name) const {
    std::optional<Setting> member = find(name);
    if (!member) fail(fmt::format("'{}' is missing", name));
    return *std::move(member);
}

Setting::Fields Setting::fields(const std::vector<std::string>& required,
                                const std::vector<std::string>& optional) const {
    if (!is_map()) fail(fmt::format("expected a map with {}", fmt::join(required, ", ")));
    std::vector<std::string> allowed = required;
    allowed.insert(allowed.end(), optional.begin(), optional.end());
    Fields found;
    for (const Value& member : value_->items) {
        const auto refuse = [&](const std::string& cause) { Setting(member, key_, *source_).fail(cause); };
        auto name = std::ranges::find(allowed, member.key);
        if (name == allowed.end()) name = std::ranges::find(allowed, fold_name(member.key), fold_name);
        if (name == allowed.end())
            refuse(fmt::format("unknown key {}; {}", in_quotes(member.key), suggest(member.key, allowed)));
        if (member.kind != Value::Kind::null && !found.try_emplace(*name, member, *name, *source_).second) {
            refuse(in_quotes(*name) + " is given twice");
        }
    }
    for (const std::string& name : required) {
        if (!found.contains(name)) fail(in_quotes(name) + " is missing");
    }
    return found;
}

}  // namespace understudy::scenarios
