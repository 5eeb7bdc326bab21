#pragma once

#include <pugixml.hpp>
#include <string>
#include <string_view>

#include "scenarios/text/strings.hpp"

namespace understudy::scenarios {

/// A parsed XML text that knows the line of each element. It refers to the text. Entities of a DTD are not expanded.
class XmlFile {
public:
    /// Throws InputError.
    XmlFile(std::string_view text, const std::string& source);

    pugi::xml_node root() const { return document_.document_element(); }
    int line(const pugi::xml_node& element) { return lines_.line_at(element.offset_debug()); }

private:
    pugi::xml_document document_;
    LineCounter lines_;
};

/// The name of the first element, without its namespace prefix; empty if the text is not XML.
std::string_view root_name(std::string_view text);

/// Without the namespace prefix.
std::string_view local_name(const pugi::xml_node& element);

/// The first child of that local name, or a null node.
pugi::xml_node child_named(const pugi::xml_node& parent, std::string_view name);

}  // namespace understudy::scenarios
