#include "scenarios/topology/xml_file.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "scenarios/text/input_error.hpp"
#include "scenarios/text/limits.hpp"

namespace understudy::scenarios {
namespace {

std::string_view without_prefix(std::string_view name) { return name.substr(name.find(':') + 1); }

}  // namespace

XmlFile::XmlFile(std::string_view text, const std::string& source) : lines_(text) {
    const std::size_t marks = std::ranges::count_if(text, [](char mark) { return mark == '<' || mark == '='; });
    if (marks > max_values)
        throw InputError({source},
                         fmt::format("the file holds more than the limit of {} tags and attributes", max_values));
    const pugi::xml_parse_result result =
        document_.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
    if (!result)
        throw InputError({source, lines_.line_at(result.offset)}, "bad XML: " + lower_case(result.description()));
    if (const pugi::xml_node second = root().next_sibling())
        throw InputError({source, line(second)}, "a second XML document starts here; a file holds one");
}

std::string_view root_name(std::string_view text) {
    if (!text.starts_with('<')) return "";
    for (std::size_t at = 0; at != std::string_view::npos; at = text.find('<', at + 1)) {
        const std::string_view tag = text.substr(at + 1);
        if (tag.starts_with("!--")) at = text.find("-->", at);
        if (at == std::string_view::npos) break;
        if (!tag.starts_with('?') && !tag.starts_with('!'))
            return without_prefix(tag.substr(0, tag.find_first_of(" \t\n/>")));
    }
    return "";
}

std::string_view local_name(const pugi::xml_node& element) { return without_prefix(element.name()); }

pugi::xml_node child_named(const pugi::xml_node& parent, std::string_view name) {
    return parent.find_child([&](const pugi::xml_node& child) { return local_name(child) == name; });
}

}  // namespace understudy::scenarios
