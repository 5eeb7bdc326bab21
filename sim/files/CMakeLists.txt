understudy_library(files)
target_link_libraries(files PUBLIC scenarios solvers nlohmann_json::nlohmann_json)
understudy_optimize_lightly(files)
