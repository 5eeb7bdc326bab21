cmake_minimum_required(VERSION 3.20)
project(understudy VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Discrete-event failure simulator for NFV service chains")

option(UNDERSTUDY_TESTS "Build the tests" ON)
option(UNDERSTUDY_BENCH "Build the benchmarks" OFF)
option(UNDERSTUDY_UNITY "Compile each folder as one unit" ON)
option(UNDERSTUDY_WERROR "Treat warnings as errors" OFF)
option(UNDERSTUDY_SANITIZE "Build with AddressSanitizer and UBSan" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")

# Fused multiply-add would make results depend on the processor.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -ffp-contract=off)
if(CMAKE_CXX_COMPILER_ID MATCHES Clang)
  # Clang 19 warns about a deprecated call inside libstdc++ 12's own stable_sort. g++ still checks our code.
  add_compile_options(-Wno-deprecated-declarations)
endif()
if(UNDERSTUDY_WERROR)
  add_compile_options(-Werror)
endif()
if(UNDERSTUDY_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()

find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(Boost 1.74 CONFIG REQUIRED COMPONENTS program_options)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(pugixml REQUIRED)
find_package(yaml-cpp REQUIRED)
pkg_check_modules(CBC REQUIRED IMPORTED_TARGET cbc)
if(NOT TARGET yaml-cpp::yaml-cpp)
  add_library(yaml-cpp::yaml-cpp ALIAS yaml-cpp)
endif()

# Compiles the sources of each folder as one unit: most of a source's time goes to the headers that all of them share.
function(understudy_unite target)
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME folder)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder})
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${UNDERSTUDY_UNITY} UNITY_BUILD_MODE GROUP)
endfunction()

# For code that spends no time in loops of its own, where -O2 only slows the build.
function(understudy_optimize_lightly target)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
endfunction()

# A library of this folder's sources and those of the subfolders named. Sources are globbed, so that a new solver or
# format is one file and one line in a table.
function(understudy_library name)
  list(TRANSFORM ARGN APPEND /*.cpp)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp ${ARGN})
  add_library(${name} STATIC ${sources})
  understudy_unite(${name})
  target_include_directories(${name} PUBLIC ${PROJECT_SOURCE_DIR})
  target_link_libraries(${name} PUBLIC fmt::fmt)
endfunction()

include(GNUInstallDirs)
set(UNDERSTUDY_DATA_DIR ${CMAKE_INSTALL_DATADIR}/understudy)
# A folder of its own, so that another interpreter can import the package without the system's other libraries.
set(UNDERSTUDY_PYTHON_DIR ${UNDERSTUDY_DATA_DIR}/python)

add_subdirectory(solvers)
add_subdirectory(scenarios)
add_subdirectory(analysis)
add_subdirectory(sim)

install(DIRECTORY configs DESTINATION ${UNDERSTUDY_DATA_DIR} PATTERN results EXCLUDE)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)
include(sim/cli/debian_package.cmake)

if(UNDERSTUDY_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(UNDERSTUDY_BENCH)
  add_subdirectory(tests/bench)
endif()
