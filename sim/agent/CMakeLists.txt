understudy_library(agent)
understudy_optimize_lightly(agent)
target_link_libraries(agent PUBLIC sim PRIVATE nlohmann_json::nlohmann_json)
