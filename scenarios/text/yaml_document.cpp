#include <fmt/format.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <map>
#include <set>
#include <sstream>

#include "scenarios/text/document_builder.hpp"
#include "scenarios/text/limits.hpp"
#include "scenarios/text/messages.hpp"
#include "scenarios/text/strings.hpp"
#include "scenarios/text/units.hpp"

namespace understudy::scenarios {
namespace {

/// YAML forbids tabs in indentation. A file that uses them throughout still has one meaning.
std::string indent_with_spaces(std::string_view text, const std::string& source) {
    const bool is_flow = trim(text).starts_with('{') || trim(text).starts_with('[');
    std::string result;
    int tab_line = 0;
    int space_line = 0;
    for (int number = 1; !text.empty(); ++number) {
        std::string_view line = take_line(text);
        if (!trim(line).empty() && !trim(line).starts_with('#')) {
            if (line.starts_with('\t') && tab_line == 0) tab_line = number;
            if (line.starts_with(' ') && space_line == 0) space_line = number;
            if (line.starts_with(' ') && line[line.find_first_not_of(' ')] == '\t' && tab_line == 0) tab_line = number;
        }
        if (tab_line > 0 && space_line > 0 && !is_flow) {
            throw InputError({source, tab_line},
                             fmt::format("this line is indented with a tab and line {} with spaces, "
                                         "so the nesting is ambiguous; use spaces only",
                                         space_line));
        }
        while (line.starts_with('\t') || line.starts_with(' ') || line.starts_with("\u00A0")) {
            result += line.starts_with('\t') ? "  " : " ";
            line.remove_prefix(is_space(line.front()) ? 1 : 2);
        }
        result.append(line) += '\n';
    }
    return result;
}

/// yaml-cpp scans to the end of a bracket before it reports its start, so the builder would see deep nesting late.
void refuse_runaway_brackets(std::string_view text, const std::string& source) {
    constexpr std::size_t room_for_quoted_brackets = 10'000;
    std::size_t depth = 0;
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (text[at] == '[' || text[at] == '{') ++depth;
        if ((text[at] == ']' || text[at] == '}') && depth > 0) --depth;
        if (depth > room_for_quoted_brackets) DocumentBuilder(source).check_depth(depth, LineCounter(text).line_at(at));
    }
}

class YamlEvents : public YAML::EventHandler {
public:
    YamlEvents(std::string_view text, const std::string& source) : text_(text), source_(source), builder_(source) {}

    Value take() { return builder_.take(); }

    void OnDocumentStart(const YAML::Mark& mark) override {
        if (started_) {
            fail(mark, text_.substr(std::min<std::size_t>(mark.pos, text_.size())).starts_with("---")
                           ? "a second YAML document starts here; a file holds one"
                           : "unexpected text after the end of the YAML document; check the indentation and brackets");
        }
        started_ = true;
    }
    void OnDocumentEnd() override {}

    void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
        add({Value::Kind::null, {}, {}, {}, mark.line + 1}, anchor);
    }

    void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  const std::string& text) override {
        const bool is_plain = tag == "?";
        if (!open_.empty()) {
            if (is_plain && open_.back().is_flow) watch_commas(mark, text);
            if (is_plain && text == "<<" && builder_.wants_key()) open_.back().merges = true;
        }
        add({Value::Kind::scalar, {}, text, {}, mark.line + 1}, anchor);
    }

    void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
        const auto found = anchors_.find(anchor);
        if (found == anchors_.end()) fail(mark, "this alias is inside the value that it names");
        charge(found->second, builder_.depth(), mark.line + 1);
        Value copy = found->second;
        copy.line = mark.line + 1;
        builder_.add(std::move(copy));
    }

    void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                         YAML::EmitterStyle::value style) override {
        open(Value::Kind::list, mark, anchor, style);
    }
    void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                    YAML::EmitterStyle::value style) override {
        open(Value::Kind::map, mark, anchor, style);
    }
    void OnSequenceEnd() override { close(); }
    void OnMapEnd() override { close(); }

private:
    struct Open {
        YAML::anchor_t anchor = YAML::NullAnchor;
        bool is_flow = false;
        bool merges = false;
        std::string previous{};  ///< the last plain scalar, and where it ended
        std::size_t previous_end = 0;
        std::string tight_pair{};  ///< such as `0,5`
        bool has_spaced_comma = false;
    };

    [[noreturn]] void fail(const YAML::Mark& mark, const std::string& cause) const {
        throw InputError({source_, mark.line + 1}, cause);
    }

    void open(Value::Kind kind, const YAML::Mark& mark, YAML::anchor_t anchor, YAML::EmitterStyle::value style) {
        builder_.open(kind, mark.line + 1);
        open_.push_back({.anchor = anchor, .is_flow = style == YAML::EmitterStyle::Flow});
    }

    void close() {
        Value value = builder_.close();
        if (open_.back().merges) merge(value);
        const YAML::anchor_t anchor = open_.back().anchor;
        open_.pop_back();
        add(std::move(value), anchor);
    }

    void add(Value value, YAML::anchor_t anchor) {
        if (anchor != YAML::NullAnchor) {
            charge(value, 0, value.line);
            anchors_[anchor] = value;
        }
        builder_.add(std::move(value));
    }

    /// Counts a copy of `value`, placed at `depth`, against the limits.
    void charge(const Value& value, std::size_t depth, int line) {
        copied_bytes_ += value.key.size() + value.text.size();
        if (++copied_values_ > max_alias_values || copied_bytes_ > max_file_bytes) {
            throw InputError({source_, line}, fmt::format("aliases expand past the limit of {} values or {} MiB",
                                                          max_alias_values, max_file_bytes >> 20));
        }
        if (value.kind == Value::Kind::list || value.kind == Value::Kind::map) builder_.check_depth(depth + 1, line);
        for (const Value& item : value.items) charge(item, depth + 1, line);
    }

    /// Replaces the member `<<` by the members of its maps. The map's own keys win, then the earlier map's.
    void merge(Value& map) const {
        const auto member = std::ranges::find(map.items, "<<", &Value::key);
        Value merged = std::move(*member);
        const auto position = map.items.erase(member);
        std::set<std::string> keys;
        for (const Value& own : map.items) keys.insert(own.key);
        const int line = merged.line;
        std::vector<Value> inherited;
        const auto inherit = [&](Value& parent) {
            if (parent.kind != Value::Kind::map) throw InputError({source_, line}, "<< takes a map or a list of maps");
            for (Value& item : parent.items) {
                if (keys.insert(item.key).second) inherited.push_back(std::move(item));
            }
        };
        if (merged.kind == Value::Kind::list) {
            std::ranges::for_each(merged.items, inherit);
        } else {
            inherit(merged);
        }
        map.items.insert(position, std::move_iterator(inherited.begin()), std::move_iterator(inherited.end()));
    }

    /// Between brackets a decimal comma splits its number in two. `[20,50]` is two numbers, but `[0,5 ms]`, `[0,05]`,
    /// `[0,1, 0,2]` and `{mean: 2,5}` are hardly meant as YAML reads them.
    void watch_commas(const YAML::Mark& mark, const std::string& text) {
        Open& list = open_.back();
        const std::size_t start = std::min<std::size_t>(mark.pos, text_.size());
        if (!text.empty() && is_digit(text.front())) {
            const bool is_tight = start == list.previous_end + 1 && text_[list.previous_end] == ',';
            if (is_tight && all_digits(list.previous) && text.find('.') == std::string::npos) {
                list.tight_pair = list.previous + "," + text;
                const bool is_odd = builder_.wants_key()
                                        ? !text_.substr(std::min(start + text.size(), text_.size())).starts_with(':')
                                        : !is_bare_number(text) || (text.size() > 1 && text[0] == '0');
                if (is_odd) refuse_comma(mark, list.tight_pair);
                if (builder_.wants_key()) list.tight_pair.clear();
            }
            list.has_spaced_comma |= start >= 2 && text_.substr(start - 2, 2) == ", ";
            if (list.has_spaced_comma && !list.tight_pair.empty()) refuse_comma(mark, list.tight_pair);
        }
        list.previous = text;
        list.previous_end = start + text.size();
    }

    [[noreturn]] void refuse_comma(const YAML::Mark& mark, const std::string& pair) const {
        fail(mark, fmt::format("{} is ambiguous between brackets, where a comma separates items; write a decimal point "
                               "for one number, or a space after the comma for two",
                               in_quotes(pair)));
    }

    std::string_view text_;
    std::string source_;
    DocumentBuilder builder_;
    std::vector<Open> open_;
    std::map<YAML::anchor_t, Value> anchors_;
    std::size_t copied_values_ = 0;
    std::size_t copied_bytes_ = 0;
    bool started_ = false;
};

}  // namespace

Value parse_yaml(std::string_view text, const std::string& source) {
    if (text.size() > max_yaml_bytes) {
        throw InputError({source},
                         fmt::format("YAML is limited to {} MiB; write a larger file as JSON", max_yaml_bytes >> 20));
    }
    refuse_runaway_brackets(text, source);
    // Without an end mark, yaml-cpp lets a quote that is never closed swallow the rest of the file.
    std::string spaced = indent_with_spaces(text, source) + "...";
    replace_all(spaced, ":\u00A0", ": ");  // as in text copied from a web page
    std::istringstream stream(spaced);
    YamlEvents events(spaced, source);
    try {
        YAML::Parser parser(stream);
        if (parser.HandleNextDocument(events)) parser.HandleNextDocument(events);
    } catch (const YAML::Exception& error) {
        const int last_line = LineCounter(text).line_at(text.size() - 1);
        const bool is_open_quote = error.msg == YAML::ErrorMsg::DOC_IN_SCALAR;
        throw InputError({source, std::min(error.mark.line + 1, last_line)},
                         "bad YAML: " + (is_open_quote ? "a quote is never closed" : error.msg));
    }
    return events.take();
}

}  // namespace understudy::scenarios
