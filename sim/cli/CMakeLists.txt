file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(understudy ${sources})
target_link_libraries(understudy PRIVATE campaign Boost::program_options nlohmann_json::nlohmann_json)

# Relative, so that an installation works under any prefix and can be moved.
cmake_path(ABSOLUTE_PATH UNDERSTUDY_PYTHON_DIR BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX} OUTPUT_VARIABLE python_dir)
file(RELATIVE_PATH python_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${python_dir})
set_source_files_properties(python.cpp PROPERTIES COMPILE_DEFINITIONS UNDERSTUDY_PYTHON_FROM_BIN="${python_from_bin}")

install(TARGETS understudy)
install(FILES completion.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME understudy)
