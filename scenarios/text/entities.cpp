#include "scenarios/text/entities.hpp"

#include <algorithm>
#include <charconv>
#include <cstdint>

#include "scenarios/text/strings.hpp"

namespace understudy::scenarios {
namespace {

/// HTML's names for the code points from 160 to 255, each between spaces.
constexpr std::string_view latin_1_names =
    " nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn sup2 sup3 acute "
    "micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave Aacute Acirc Atilde Auml Aring "
    "AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml "
    "times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil "
    "egrave eacute ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash "
    "ugrave uacute ucirc uuml yacute thorn yuml ";

/// Zero if the name is unknown.
char32_t code_point_of(std::string_view name) {
    if (name.starts_with('#')) {
        const bool is_hex = name.starts_with("#x") || name.starts_with("#X");
        std::uint32_t code = 0;
        const char* end = name.data() + name.size();
        if (std::from_chars(name.data() + (is_hex ? 2 : 1), end, code, is_hex ? 16 : 10).ptr != end) return 0;
        return is_unicode_character(code) ? code : 0;
    }
    if (name == "amp") return '&';
    if (name == "quot") return '"';
    if (name == "apos") return '\'';
    if (name == "lt") return '<';
    if (name == "gt") return '>';
    const std::size_t at = latin_1_names.find(' ' + std::string(name) + ' ');
    if (at == std::string_view::npos || name.find(' ') != std::string_view::npos) return 0;
    return 160 + std::ranges::count(latin_1_names.substr(0, at), ' ');
}

}  // namespace

std::string decode_entities(std::string_view text) {
    constexpr std::size_t longest_entity = 12;
    std::string result;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const std::size_t end = text[at] == '&' ? text.substr(at, longest_entity).find(';') : std::string_view::npos;
        const char32_t code = end == std::string_view::npos ? 0 : code_point_of(text.substr(at + 1, end - 1));
        if (code == 0) {
            result += text[at];
        } else {
            append_utf8(result, code);
            at += end;
        }
    }
    return result;
}

}  // namespace understudy::scenarios
