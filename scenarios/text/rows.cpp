#include "scenarios/text/rows.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "scenarios/text/input_error.hpp"
#include "scenarios/text/limits.hpp"
#include "scenarios/text/strings.hpp"

namespace understudy::scenarios {

bool RowReader::next() {
    cells_.clear();
    while (cells_.empty() && !rest_.empty()) {
        line_ = next_line_++;
        if (!skip_comment()) read_row();
    }
    return !cells_.empty();
}

bool RowReader::skip_comment() {
    skip_blanks();
    if (!rest_.starts_with('#') && !rest_.starts_with(separator_ == blanks ? "%" : "% ")) return false;
    const std::string_view comment = take_line(rest_);
    // `#1,#2` may as well be a row, and no row may be dropped in silence.
    const std::string_view first_word = comment.substr(0, comment.find(' '));
    if (separator_ != blanks && first_word.find(separator_) != std::string_view::npos) {
        throw ValueError(
            "a row that starts with # is ambiguous; put a space after the # of a comment, or quotes around a name");
    }
    return true;
}

void RowReader::read_row() {
    for (bool more = true; more;) {
        skip_blanks();
        if (separator_ == blanks && rest_.starts_with('#')) {
            take_line(rest_);
            break;
        }
        if (cells_.size() == max_columns)
            throw ValueError(fmt::format("the row has more than the limit of {} columns", max_columns));
        if (rest_.starts_with('"')) {
            cells_.emplace_back(trim(read_quoted()));
        } else {
            cells_.emplace_back(trim(read_plain()));
        }
        more = !rest_.empty() && rest_.front() != '\n';
        if (!rest_.empty() && (!more || separator_ != blanks)) rest_.remove_prefix(1);
    }
    while (!cells_.empty() && cells_.back().empty()) cells_.pop_back();
}

void RowReader::skip_blanks() {
    while (rest_.starts_with(' ') || (rest_.starts_with('\t') && separator_ != '\t')) rest_.remove_prefix(1);
}

std::string RowReader::read_quoted() {
    std::string cell;
    while (true) {
        const std::size_t close = rest_.find('"', 1);
        if (close == std::string_view::npos) throw ValueError("a quote is never closed");
        cell += rest_.substr(1, close - 1);
        rest_.remove_prefix(close + 1);
        if (!rest_.starts_with('"')) break;
        cell += '"';
    }
    next_line_ += static_cast<int>(std::ranges::count(cell, '\n'));
    if (!trim(read_plain()).empty())
        throw ValueError("text follows a closing quote; write a quote inside a cell twice");
    return cell;
}

std::string_view RowReader::read_plain() {
    // NetworkX ends a row with a dictionary, which has spaces of its own.
    const bool to_line_end = separator_ == blanks && rest_.starts_with('{');
    const auto ends_cell = [&](char letter) {
        return letter == '\n' || (!to_line_end && (letter == separator_ || (separator_ == blanks && letter == '\t')));
    };
    const std::string_view cell(rest_.begin(), std::ranges::find_if(rest_, ends_cell));
    rest_.remove_prefix(cell.size());
    return cell;
}

}  // namespace understudy::scenarios
