#include "sim/cli/tolerate_flag.hpp"

#include "scenarios/config/nested_values.hpp"
#include "sim/state/backup_problem.hpp"

namespace understudy::cli {

Flag tolerate_flag() {
    return {"tolerate", "1|2|groups", "survive any one node (default), any two, or also any of the instance's groups"};
}

solvers::Tolerance read_tolerate(const Invocation& invocation) {
    try {
        return sim::tolerance_of(scenarios::parse_tolerate(invocation.value("tolerate").value_or("1")));
    } catch (const scenarios::ValueError& error) {
        throw scenarios::InputError({"--tolerate"}, error.what());
    }
}

void check_groups(const files::InstanceFile& file, solvers::Tolerance tolerate) {
    if (tolerate != solvers::Tolerance::groups || !file.instance.groups.empty()) return;
    throw scenarios::InputError({file.path}, R"(--tolerate groups needs 'groups', such as [["a", "b"], ["c", "d"]])");
}

std::string_view describe_failures(solvers::Tolerance tolerate) {
    if (tolerate == solvers::Tolerance::groups) return "any one node or group";
    return tolerate == solvers::Tolerance::two ? "any two nodes" : "any one node";
}

}  // namespace understudy::cli
