#pragma once

#include <string_view>

namespace understudy::scenarios {

struct Token {
    enum class Kind { end, word, string, unclosed_string, open, close };

    Kind kind = Kind::end;
    std::string_view text;  ///< of a string, without its quotes
    int line = 0;
};

/// Splits text into words, brackets and, if wanted, quoted strings. A `#` in front of a token starts a comment.
class Tokenizer {
public:
    struct Syntax {
        char open;
        char close;
        bool has_strings;
    };

    Tokenizer(std::string_view text, Syntax syntax) : rest_(text), syntax_(syntax) {}

    Token next();
    Token peek() const { return Tokenizer(*this).next(); }

private:
    Token take(Token::Kind kind, std::size_t length);

    std::string_view rest_;
    Syntax syntax_;
    int line_ = 1;
};

}  // namespace understudy::scenarios
