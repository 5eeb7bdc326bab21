file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(understudy ${sources})
target_compile_definitions(understudy PRIVATE UNDERSTUDY_VERSION="${PROJECT_VERSION}")
target_link_libraries(understudy PRIVATE analysis solvers Boost::program_options nlohmann_json::nlohmann_json)
