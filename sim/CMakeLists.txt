understudy_library(sim FLAT)
target_link_libraries(sim PUBLIC scenarios solvers)

add_subdirectory(campaign)
add_subdirectory(cli)
