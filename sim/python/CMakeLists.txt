execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
nanobind_add_module(_engine NOMINSIZE NB_SUPPRESS_WARNINGS ${sources})
target_compile_options(nanobind-static PRIVATE -w)
understudy_unite(_engine)
understudy_optimize_lightly(_engine)
target_link_libraries(_engine PRIVATE cli agent)
install(TARGETS _engine LIBRARY DESTINATION understudy COMPONENT engine EXCLUDE_FROM_ALL)
