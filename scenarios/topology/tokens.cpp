#include "scenarios/topology/tokens.hpp"

#include <algorithm>

#include "scenarios/text/strings.hpp"

namespace understudy::scenarios {

Token Tokenizer::next() {
    while (!rest_.empty() && (is_space(rest_.front()) || rest_.front() == '#')) {
        line_ += rest_.front() == '\n';
        rest_.remove_prefix(rest_.front() == '#' ? std::min(rest_.find('\n'), rest_.size()) : 1);
    }
    if (rest_.empty()) return take(Token::Kind::end, 0);
    if (rest_.front() == syntax_.open) return take(Token::Kind::open, 1);
    if (rest_.front() == syntax_.close) return take(Token::Kind::close, 1);
    if (rest_.front() == '"' && syntax_.has_strings) {
        const std::size_t close = rest_.find('"', 1);
        if (close == std::string_view::npos) return take(Token::Kind::unclosed_string, rest_.size());
        Token token = take(Token::Kind::string, close + 1);
        token.text = token.text.substr(1, close - 1);
        line_ += static_cast<int>(std::ranges::count(token.text, '\n'));
        return token;
    }
    const auto ends_word = [&](char letter) {
        return is_space(letter) || letter == syntax_.open || letter == syntax_.close ||
               (letter == '"' && syntax_.has_strings);
    };
    return take(Token::Kind::word, std::ranges::find_if(rest_, ends_word) - rest_.begin());
}

Token Tokenizer::take(Token::Kind kind, std::size_t length) {
    const Token token{kind, rest_.substr(0, length), line_};
    rest_.remove_prefix(length);
    return token;
}

}  // namespace understudy::scenarios
