# Each *_bench.cpp is a program of its own.
file(GLOB programs CONFIGURE_DEPENDS *_bench.cpp)
foreach(source ${programs})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE solvers scenarios)
endforeach()
