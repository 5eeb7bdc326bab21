file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(understudy ${sources})
understudy_unite(understudy)
understudy_optimize_lightly(understudy)
target_link_libraries(understudy PRIVATE campaign Boost::program_options)

# Relative, so that an installation works under any prefix and can be moved.
cmake_path(ABSOLUTE_PATH UNDERSTUDY_PYTHON_DIR BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX} OUTPUT_VARIABLE python_dir)
file(RELATIVE_PATH python_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${python_dir})
target_compile_definitions(understudy PRIVATE UNDERSTUDY_PYTHON_FROM_BIN="${python_from_bin}")

install(TARGETS understudy)
install(FILES completion.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME understudy)
