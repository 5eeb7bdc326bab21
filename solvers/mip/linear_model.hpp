#pragma once

#include <array>
#include <span>
#include <string_view>
#include <vector>

namespace understudy::solvers {

/// A name made of a stem and the indices that are not negative, such as `x_3_0`. Users' ids never enter a name.
struct Label {
    std::string_view stem;
    std::array<int, 3> indices{-1, -1, -1};

    Label(std::string_view text, int first = -1, int second = -1, int third = -1)
        : stem(text), indices{first, second, third} {}
};

/// A whole number from `lower` to `upper`.
struct Variable {
    Label label;
    int lower = 0;
    int upper = 1;
    int loss = 0;  ///< VNFs left without protection, for each unit
    int cost = 0;  ///< backups, for each unit
};

struct Term {
    int variable = 0;
    double coefficient = 1;
};

enum class Sense { at_least, at_most, equal };

struct Row {
    Label label;
    Sense sense = Sense::at_least;
    double bound = 0;
    int first_term = 0;
    int term_count = 0;
};

/// An integer program that belongs to no solver: minimize the loss, then the cost.
class LinearModel {
public:
    /// Returns its index.
    int add_variable(const Variable& variable);
    /// No variable may appear twice in `terms`.
    void add_row(const Label& label, std::span<const Term> terms, Sense sense, double bound);

    const std::vector<Variable>& variables() const { return variables_; }
    const std::vector<Row>& rows() const { return rows_; }
    std::span<const Term> terms(const Row& row) const {
        return std::span(terms_).subspan(row.first_term, row.term_count);
    }
    int variable_count() const { return static_cast<int>(variables_.size()); }
    int term_count() const { return static_cast<int>(terms_.size()); }

    /// The sum of `Variable::loss` or `Variable::cost` at `values`.
    long total(int Variable::* measure, std::span<const int> values) const;
    /// The same with every variable at its lower bound.
    long least(int Variable::* measure) const;
    /// Whether `values` keeps every bound and row, with no tolerance to speak of.
    bool admits(std::span<const int> values) const;

    /// Both aims folded into one.
    long weight(const Variable& variable) const { return variable.cost + loss_weight * variable.loss; }
    long objective(std::span<const int> values) const {
        return total(&Variable::cost, values) + loss_weight * total(&Variable::loss, values);
    }

    long loss_weight = 1;          ///< more than the cost of any optimum
    std::string_view description;  ///< what the variables and rows mean, for the reader of an export

private:
    std::vector<Variable> variables_;
    std::vector<Row> rows_;
    std::vector<Term> terms_;
};

}  // namespace understudy::solvers
