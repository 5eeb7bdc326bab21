#include "scenarios/traces.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "scenarios/text/dates.hpp"
#include "scenarios/text/limits.hpp"
#include "scenarios/text/messages.hpp"
#include "scenarios/text/strings.hpp"
#include "scenarios/text/table.hpp"
#include "scenarios/text/text_file.hpp"

namespace understudy::scenarios {
namespace {

namespace outage {
constexpr Column node{"node nodeid server host", true};
constexpr Column down{"down downat start starttime", true};
constexpr Column up{"up upat end endtime"};
constexpr Column duration{"duration"};
constexpr std::array columns{node, down, up, duration};
}  // namespace outage

namespace request {
constexpr Column arrival{"arrival arrivaltime time", true};
constexpr Column lifetime{"lifetime duration holdingtime"};
constexpr Column source{"source src ingress"};
constexpr Column destination{"destination dst target egress"};
constexpr Column functions{"functions chain vnfs"};
constexpr Column instances{"instances"};
constexpr Column bandwidth{"bandwidth bw"};
constexpr Column max_delay{"maxdelay"};
constexpr Column revenue{"revenue"};
constexpr Column chain_class{"class"};
constexpr Column availability{"availability availabilitytarget"};
constexpr std::array columns{arrival,   lifetime,  source,  destination, functions,   instances,
                             bandwidth, max_delay, revenue, chain_class, availability};
}  // namespace request

/// A table whose times are all durations or all dates.
class Trace {
public:
    Trace(const std::string& path, std::span<const Column> columns, TraceFacts* facts)
        : text_(read_text(path)), table_(Table::open(text_, path, columns)), facts_(facts) {
        check_unused_columns(columns);
        if (table_.rows_above_header() > 0)
            note(fmt::format("skipped {} above the header", counted(table_.rows_above_header(), "row")));
    }
    Trace(const Trace&) = delete;
    Trace& operator=(const Trace&) = delete;

    Table& table() { return table_; }

    void note(const std::string& text) const {
        if (facts_) facts_->notes.push_back(text);
    }

    /// `parse` of the cell, or nothing if it is empty.
    template <typename Parse>
    auto text(std::optional<int> column, Parse parse) -> std::optional<decltype(parse(std::string_view()))> {
        if (table_.cell(column).empty()) return std::nullopt;
        return at_place(table_.place(), table_.headings()[*column].written, [&] { return parse(table_.cell(column)); });
    }

    template <typename Parse>
    auto number(std::optional<int> column, Parse parse) {
        return text(column, [&](std::string_view) { return parse(table_.number(*column)); });
    }

    /// A bare number takes the unit of its heading.
    template <typename Parse>
    auto quantity(std::optional<int> column, Parse parse) {
        return number(column, [&](const std::string& cell) {
            const Heading& heading = table_.headings()[*column];
            if (!is_bare_number(cell)) return parse(cell);
            if (heading.unit.empty() && parse_number(cell) != 0) {
                throw ValueError(fmt::format("{} has no unit; add one to each value, or in brackets to the heading",
                                             in_quotes(cell)));
            }
            return parse(cell + ' ' + heading.unit);
        });
    }

    /// A duration, or a date as the time since 1970.
    std::optional<Time> moment(std::optional<int> column) {
        const std::optional<Date> date =
            text(column, [&](std::string_view cell) {
                return looks_like_date(cell) ? std::optional(parse_date(cell)) : std::nullopt;
            }).value_or(std::nullopt);
        const std::optional<Time> time = date ? date->since_epoch : quantity(column, parse_time);
        if (!time) return std::nullopt;
        const Notation notation = !date ? Notation::duration : date->zone ? Notation::zoned_date : Notation::local_date;
        if (notation_ && notation != *notation_) {
            constexpr std::array names{"a duration", "a date without a zone", "a date with a zone"};
            throw InputError(
                table_.place(),
                fmt::format("{} is {}, but the first time is {}; write all times alike", in_quotes(table_.cell(column)),
                            names[static_cast<int>(notation)], names[static_cast<int>(*notation_)]));
        }
        notation_ = notation;
        if (facts_ && date && *time < earliest_) facts_->first_date = table_.cell(column);
        earliest_ = std::min(earliest_, *time);
        is_utc_ &= !date || date->zone == Time{};
        return time;
    }

    template <typename Type>
    Type required(const std::optional<Type>& value, std::optional<int> column) const {
        if (!value) throw InputError(table_.place(), table_.headings()[*column].written + ": the cell is empty");
        return *value;
    }

    /// The moment that becomes time zero, once all rows are read.
    Time origin(const std::string& start) const {
        if (start.empty()) return notation_ == Notation::duration ? Time{} : earliest_;
        const Place file{table_.place().source};
        const Date date = at_place(file, "start", [&] { return parse_date(start); });
        if (notation_ == Notation::duration)
            throw InputError(file, "start is a date, but the trace's times are durations; leave it out");
        if (notation_ && date.zone.has_value() != (notation_ == Notation::zoned_date) && (date.zone || !is_utc_)) {
            throw InputError(
                file, fmt::format("start {} is ambiguous: give a zone to both it and the trace's dates, or to neither",
                                  in_quotes(start)));
        }
        return date.since_epoch;
    }

private:
    enum class Notation { duration, local_date, zoned_date };

    /// A misspelt column would have its values drawn at random instead, so it is refused.
    void check_unused_columns(std::span<const Column> columns) const {
        std::vector<bool> is_used(table_.headings().size());
        std::vector<std::string_view> absent;
        for (const Column& column : columns) {
            if (const std::optional<int> index = table_.index_of(column)) {
                is_used[*index] = true;
            } else {
                absent.push_back(split(column.names, " ").front());
            }
        }
        std::vector<std::string> unused;
        for (std::size_t index = 0; index < is_used.size(); ++index) {
            const Heading& heading = table_.headings()[index];
            if (is_used[index] || heading.written.empty()) continue;
            unused.push_back(heading.written);
            for (const std::string_view name : absent) {
                if (!is_misspelling(heading.name, name)) continue;
                throw InputError(table_.place(), fmt::format("unknown column {}; did you mean '{}'?",
                                                             in_quotes(heading.written), name));
            }
        }
        if (!unused.empty()) note("columns not used: " + some_of(unused));
    }

    std::string text_;
    Table table_;
    TraceFacts* facts_;
    std::optional<Notation> notation_;
    Time earliest_ = never;
    bool is_utc_ = true;
};

/// By its exact name, or else in any letter case.
std::optional<int> find_name(std::string_view name, const std::vector<std::string>& names) {
    auto found = std::ranges::find(names, name);
    if (found == names.end()) found = std::ranges::find(names, lower_case(name), lower_case);
    return found == names.end() ? std::nullopt : std::optional(static_cast<int>(found - names.begin()));
}

int parse_name(std::string_view name, const std::vector<std::string>& names, std::string_view kind) {
    const std::optional<int> found = find_name(name, names);
    if (!found) throw ValueError(fmt::format("unknown {} {}; {}", kind, in_quotes(name), suggest(name, names)));
    return *found;
}

/// `firewall > nat`, or with `->`, `|`, `;`, commas or spaces.
std::vector<int> parse_functions(std::string_view text, const std::vector<std::string>& types) {
    if (const std::optional<int> only = find_name(text, types)) return {*only};
    const std::string too_many = fmt::format("the chain has more than the limit of {} functions", max_functions);
    if (text.size() > max_functions * max_name_bytes) throw ValueError(too_many);
    std::vector<int> functions;
    for (std::string_view part : split(text, ">|;,")) {
        if (part.ends_with('-') && !find_name(part, types)) part = trim(part.substr(0, part.size() - 1));
        for (const std::string_view name : find_name(part, types) ? std::vector{part} : split(part, " ")) {
            functions.push_back(parse_name(name, types, "type"));
        }
    }
    if (functions.empty()) throw ValueError(in_quotes(text) + " names no function");
    if (std::ssize(functions) > max_functions) throw ValueError(too_many);
    return functions;
}

int parse_instances(std::string_view text) {
    const std::int64_t count = parse_count(text);
    if (count < 1 || count > max_instances)
        throw ValueError(fmt::format("{} is not from 1 to {}", in_quotes(text), max_instances));
    return static_cast<int>(count);
}

Bandwidth parse_demand(std::string_view text) {
    const Bandwidth bandwidth = parse_bandwidth(text);
    if (bandwidth == unlimited_bandwidth) throw ValueError("a request cannot ask for unlimited bandwidth");
    return bandwidth;
}

}  // namespace

std::vector<Outage> read_outage_trace(const std::string& path, const NodeIndex& nodes, const std::string& start,
                                      TraceFacts* facts) {
    Trace trace(path, outage::columns, facts);
    Table& table = trace.table();
    const auto node = table.index_of(outage::node);
    const auto down = table.index_of(outage::down);
    const auto up = table.index_of(outage::up);
    const auto duration = table.index_of(outage::duration);
    if (!up && !duration) throw InputError(table.place(), "the header needs the column up, or duration");

    std::vector<Outage> outages;
    while (table.next()) {
        Outage& row = outages.emplace_back();
        row.node = trace.required(trace.text(node, [&](std::string_view name) { return nodes.find(name); }), node);
        row.down = trace.required(trace.moment(down), down);
        if (up) {
            row.up = trace.moment(up).value_or(never);
        } else {
            const std::optional<Time> length = trace.quantity(duration, parse_time);
            row.up = length ? row.down + *length : never;
        }
        if (row.up < row.down) {
            throw InputError(table.place(), fmt::format("the outage ends at {}, before its start at {}",
                                                        in_quotes(table.cell(up)), in_quotes(table.cell(down))));
        }
    }

    const Time origin = trace.origin(start);
    const auto dropped =
        std::erase_if(outages, [&](const Outage& row) { return row.down < origin && row.up <= origin; });
    if (dropped > 0) trace.note(fmt::format("dropped {} that ended before the start", counted(dropped, "outage")));
    const auto open = std::ranges::count(outages, never, &Outage::up);
    if (open > 0) trace.note(fmt::format("{} with no end: the node stays down", counted(open, "outage")));
    for (Outage& row : outages) {
        row.down = std::max(row.down - origin, Time{});
        if (row.up != never) row.up -= origin;
    }
    std::ranges::stable_sort(outages, {}, &Outage::down);
    return outages;
}

std::vector<TracedRequest> read_request_trace(const std::string& path, const NodeIndex& nodes,
                                              const std::vector<std::string>& types, const std::string& start,
                                              TraceFacts* facts, const std::vector<std::string>& classes) {
    Trace trace(path, request::columns, facts);
    Table& table = trace.table();
    std::array<std::optional<int>, request::columns.size()> indices;
    std::ranges::transform(request::columns, indices.begin(),
                           [&](const Column& column) { return table.index_of(column); });
    const auto [arrival, lifetime, source, destination, functions, instances, bandwidth, max_delay, revenue,
                chain_class, availability] = indices;
    const auto find_node = [&](std::string_view name) { return nodes.find(name); };
    const auto find_types = [&](std::string_view names) { return parse_functions(names, types); };

    const auto find_class = [&](std::string_view name) { return parse_name(name, classes, "class"); };
    if (chain_class && classes.empty() && facts != nullptr) {
        facts->warnings.emplace_back("the column class is not used; name its classes under workload.classes");
    }
    const std::string percent = availability && table.headings()[*availability].written.find('%') != npos ? "%" : "";
    const auto parse_target = [&](const std::string& cell) {
        return parse_share(cell.ends_with('%') ? cell : cell + percent);
    };

    std::vector<TracedRequest> requests;
    while (table.next()) {
        requests.push_back({.arrival = trace.required(trace.moment(arrival), arrival),
                            .lifetime = trace.quantity(lifetime, parse_time),
                            .source = trace.text(source, find_node),
                            .destination = trace.text(destination, find_node),
                            .functions = trace.text(functions, find_types).value_or(std::vector<int>{}),
                            .instances = trace.number(instances, parse_instances),
                            .bandwidth = trace.quantity(bandwidth, parse_demand),
                            .max_delay = trace.quantity(max_delay, parse_delay),
                            .revenue = trace.number(revenue, parse_price),
                            .label = trace.text(classes.empty() ? std::nullopt : chain_class, find_class),
                            .availability = trace.number(availability, parse_target)});
    }

    const Time origin = trace.origin(start);
    const auto dropped = std::erase_if(requests, [&](const TracedRequest& row) { return row.arrival < origin; });
    if (requests.empty())
        throw InputError({path}, dropped > 0 ? "every request arrives before the start" : "the trace has no requests");
    if (dropped > 0) trace.note(fmt::format("dropped {} that arrived before the start", counted(dropped, "request")));
    for (TracedRequest& row : requests) row.arrival -= origin;
    std::ranges::stable_sort(requests, {}, &TracedRequest::arrival);
    return requests;
}

}  // namespace understudy::scenarios
