understudy_library(sim state paths provisioning backups monitoring rerouting)
target_link_libraries(sim PUBLIC scenarios solvers)

add_subdirectory(files)
add_subdirectory(campaign)
add_subdirectory(cli)
