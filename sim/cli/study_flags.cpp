#include "sim/cli/study_flags.hpp"

#include <fmt/format.h>

#include <filesystem>

namespace understudy::cli {

std::vector<Flag> study_flags(const std::vector<Flag>& more) {
    std::vector<Flag> flags{{"set", "KEY=VALUE", "override a dotted key with a YAML value; may be repeated", true},
                            {"seed", "N", "the same as --set seed=N"}};
    flags.insert(flags.end(), more.begin(), more.end());
    return flags;
}

void warn(const std::string& message) { fmt::print(stderr, "warning: {}\n", message); }

LoadedStudy load_study(const Invocation& invocation, campaign::Experiment experiment) {
    std::vector<campaign::Override> overrides;
    for (const std::string& assignment : invocation.values("set")) overrides.push_back({assignment, "--set"});
    if (const auto seed = invocation.value("seed")) overrides.push_back({"seed=" + *seed, "--seed"});
    LoadedStudy loaded{
        campaign::load_study(campaign::ConfigText::read(invocation.operands.front()), overrides, experiment), {}};
    scenarios::ScenarioLoader loader;
    for (const campaign::Variant& variant : loaded.study.variants) {
        loaded.scenarios.push_back(loader.load(variant.config, experiment));
    }
    for (const std::string& note : loader.notes()) {
        if (!invocation.has("quiet")) fmt::print(stderr, "note: {}\n", note);
    }
    for (const std::string& warning : loader.warnings()) warn(warning);
    for (const std::string& warning : loaded.study.warnings) warn(warning);
    return loaded;
}

std::string results_path(const Invocation& invocation) {
    std::string name = std::filesystem::path(invocation.operands.front()).stem().string();
    if (name.find_first_not_of('.') == std::string::npos) name = "config";
    return invocation.value("out").value_or("results/" + name);
}

std::string shard_folder(const std::string& index, int count) { return fmt::format("shards/{}-of-{}", index, count); }

campaign::IfExists if_exists(const Invocation& invocation) {
    if (invocation.has("resume") && invocation.has("force")) {
        throw scenarios::InputError("--resume keeps earlier results and --force replaces them; give one of the two");
    }
    if (invocation.has("resume")) return campaign::IfExists::resume;
    return invocation.has("force") ? campaign::IfExists::replace : campaign::IfExists::refuse;
}

}  // namespace understudy::cli
