file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(understudy ${sources})
target_link_libraries(understudy PRIVATE campaign Boost::program_options nlohmann_json::nlohmann_json)
