understudy_library(sim state paths provisioning backups monitoring rerouting)
# These folders are small, and include nearly the same.
set_target_properties(sim PROPERTIES UNITY_BUILD_MODE BATCH UNITY_BUILD_BATCH_SIZE 0)
target_link_libraries(sim PUBLIC scenarios solvers)

add_subdirectory(files)
add_subdirectory(campaign)
add_subdirectory(actions)
add_subdirectory(cli)
if(UNDERSTUDY_ENGINE)
  add_subdirectory(agent)
  add_subdirectory(python)
endif()
