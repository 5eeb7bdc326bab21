#include "analysis/csv.hpp"

#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <utility>

namespace understudy::analysis {

void CsvText::start_cell() {
    if (std::exchange(in_row_, true)) text_ += ',';
}

CsvText& CsvText::text(std::string_view text) {
    start_cell();
    // Spreadsheets in many languages split at semicolons, and skip blanks before a formula.
    const bool quoted = text.find_first_of(",;\"\n\r\t") != std::string_view::npos;
    const std::size_t first = text.find_first_not_of(" \t\r\n");
    if (quoted) text_ += '"';
    if (first != std::string_view::npos && std::string_view("=+-@").find(text[first]) != std::string_view::npos)
        text_ += '\'';
    for (const char letter : text) text_.append(letter == '"' ? 2 : 1, letter);
    if (quoted) text_ += '"';
    return *this;
}

CsvText& CsvText::texts(const std::vector<std::string>& texts) {
    for (const std::string& cell : texts) text(cell);
    return *this;
}

CsvText& CsvText::number(double number) {
    start_cell();
    if (std::isnan(number)) return *this;
    std::array<char, 32> digits{};
    char* const first = digits.data();
    // Whole numbers get no exponent, so that a column of counts loads as integers.
    const bool whole = std::abs(number) < 1e15 && static_cast<double>(static_cast<std::int64_t>(number)) == number;
    text_.append(first, whole ? std::to_chars(first, first + digits.size(), static_cast<std::int64_t>(number)).ptr
                              : std::to_chars(first, first + digits.size(), number).ptr);
    return *this;
}

CsvText& CsvText::cells(const CsvText& earlier) {
    start_cell();
    text_ += earlier.text_;
    return *this;
}

CsvText& CsvText::end_row() {
    text_ += '\n';
    in_row_ = false;
    return *this;
}

}  // namespace understudy::analysis
