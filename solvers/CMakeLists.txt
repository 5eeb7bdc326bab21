understudy_library(solvers *)
target_link_libraries(solvers PRIVATE PkgConfig::CBC)
