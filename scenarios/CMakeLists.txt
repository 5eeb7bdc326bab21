understudy_library(scenarios *)
target_link_libraries(scenarios PRIVATE Boost::headers yaml-cpp::yaml-cpp pugixml::pugixml nlohmann_json::nlohmann_json)
