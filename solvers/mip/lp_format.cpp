#include "solvers/mip/lp_format.hpp"

#include <fmt/format.h>

#include <cmath>

namespace understudy::solvers {
namespace {

/// Some readers refuse lines of more than 255 characters.
constexpr int terms_per_line = 6;
constexpr std::size_t longest_name = 200;

std::string name_of(const Label& label) {
    std::string name(label.stem);
    for (const int index : label.indices) {
        if (index >= 0) name += fmt::format("_{}", index);
    }
    return name;
}

/// Readers differ in what they allow even in a comment, so all but printable ASCII is escaped.
std::string comment_text(std::string_view text) {
    std::string plain;
    for (const unsigned char byte : text) {
        if (plain.size() >= longest_name) return plain + "...";
        plain += byte >= ' ' && byte <= '~' ? std::string(1, static_cast<char>(byte)) : fmt::format("%{:02X}", byte);
    }
    return plain;
}

void append_legend(std::string& text, std::string_view kind, const std::vector<std::string>& names) {
    for (std::size_t index = 0; index < names.size(); ++index) {
        text += fmt::format("\\ {} {}: {}\n", kind, index, comment_text(names[index]));
    }
}

void append_sum(std::string& text, std::span<const Term> terms, const std::vector<std::string>& variables) {
    if (terms.empty()) text += " 0 " + variables.front();  // the format has no empty sum
    int written = 0;
    for (const Term& term : terms) {
        if (written > 0 && written % terms_per_line == 0) text += "\n  ";
        text += term.coefficient < 0 ? " -" : written > 0 ? " +" : "";
        if (std::abs(term.coefficient) != 1) text += fmt::format(" {}", std::abs(term.coefficient));
        text += " " + variables[term.variable];
        ++written;
    }
}

std::string_view symbol_of(Sense sense) {
    return sense == Sense::at_least ? ">=" : sense == Sense::at_most ? "<=" : "=";
}

}  // namespace

std::string to_lp_format(const LinearModel& model, const Names& names) {
    if (model.variable_count() == 0 || model.rows().empty()) {
        // Nor has it an empty model.
        LinearModel padded = model;
        const Term nothing{padded.add_variable({{"nothing"}, 0, 0})};
        padded.add_row({"always"}, {&nothing, 1}, Sense::equal, 0);
        return to_lp_format(padded, names);
    }
    std::vector<std::string> variables;
    std::vector<Term> objective;
    const double start_cost = model.tariff.start_cost;
    const double loss_weight = std::floor(static_cast<double>(model.most_slots) * (1 + start_cost)) + 1;
    bool has_loss = false;
    for (const Variable& variable : model.variables()) {
        const double weight = variable.slots + start_cost * variable.starts + loss_weight * variable.loss;
        if (weight != 0) objective.push_back({static_cast<int>(variables.size()), weight});
        variables.push_back(name_of(variable.label));
        has_loss = has_loss || variable.loss != 0;
    }

    std::string text = "\\ ";
    for (const char letter : model.description) text += letter == '\n' ? "\n\\ " : std::string(1, letter);
    text += "\n\\ objective = slots of backups";
    if (start_cost > 0) text += fmt::format(" + {} * slots of those that start", start_cost);
    text += has_loss ? fmt::format(" + {} * unprotected\n", loss_weight) : "\n";
    append_legend(text, "node", names.nodes);
    append_legend(text, "type", names.types);

    text += "Minimize\n objective:";
    append_sum(text, objective, variables);
    text += "\nSubject To\n";
    for (const Row& row : model.rows()) {
        text += fmt::format(" {}:", name_of(row.label));
        append_sum(text, model.terms(row), variables);
        text += fmt::format(" {} {:.17g}\n", symbol_of(row.sense), row.bound);
    }
    text += "Bounds\n";
    for (int index = 0; index < model.variable_count(); ++index) {
        const Variable& variable = model.variables()[index];
        text += fmt::format(" {} <= {} <= {}\n", variable.lower, variables[index], variable.upper);
    }
    text += "General\n";
    for (const std::string& variable : variables) text += fmt::format(" {}\n", variable);
    return text + "End\n";
}

}  // namespace understudy::solvers
