#include "solvers/mip/linear_model.hpp"

#include <algorithm>

namespace understudy::solvers {

int LinearModel::add_variable(const Variable& variable) {
    variables_.push_back(variable);
    return variable_count() - 1;
}

void LinearModel::add_row(const Label& label, std::span<const Term> terms, Sense sense, double bound) {
    rows_.push_back({label, sense, bound, term_count(), static_cast<int>(terms.size())});
    terms_.insert(terms_.end(), terms.begin(), terms.end());
}

long LinearModel::total(int Variable::* measure, std::span<const int> values) const {
    long sum = 0;
    for (int index = 0; index < variable_count(); ++index) sum += long{variables_[index].*measure} * values[index];
    return sum;
}

long LinearModel::least(int Variable::* measure) const {
    long sum = 0;
    for (const Variable& variable : variables_) sum += long{variable.*measure} * variable.lower;
    return sum;
}

bool LinearModel::admits(std::span<const int> values) const {
    for (int index = 0; index < variable_count(); ++index) {
        if (values[index] < variables_[index].lower || values[index] > variables_[index].upper) return false;
    }
    return std::ranges::all_of(rows_, [&](const Row& row) {
        double excess = -row.bound;
        for (const Term& term : terms(row)) excess += term.coefficient * values[term.variable];
        return (row.sense == Sense::at_most || excess > -1e-9) && (row.sense == Sense::at_least || excess < 1e-9);
    });
}

}  // namespace understudy::solvers
