#pragma once

#include <string>
#include <vector>

#include "scenarios/config/settings.hpp"
#include "scenarios/scenario.hpp"

inline understudy::scenarios::Vocabulary test_vocabulary() {
    return {
        {"bs-pull", "bs-push", "exact", "search", "split"}, {"racheg", "shortest-path", "random"}, {"survival_rate"}};
}

/// Each text is a YAML document that overrides those before it.
inline understudy::scenarios::Config config_from(const std::vector<std::string>& layers) {
    using namespace understudy::scenarios;
    Settings settings(test_vocabulary(), "test.yaml");
    for (const std::string& layer : layers) settings.set("", parse_document(layer, "test.yaml"), "test.yaml");
    return settings.resolve();
}

inline understudy::scenarios::Scenario scenario_from(const std::vector<std::string>& layers) {
    using namespace understudy::scenarios;
    return ScenarioLoader().load(config_from(layers), Experiment::run);
}
