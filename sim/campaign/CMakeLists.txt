# The commit is looked up at every build, since it changes without a new configuration.
add_custom_target(stamp
  COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DVERSION=${PROJECT_VERSION}
          -DOUTPUT=${CMAKE_CURRENT_BINARY_DIR}/version.cpp -P ${CMAKE_CURRENT_SOURCE_DIR}/stamp.cmake
  BYPRODUCTS version.cpp VERBATIM)

understudy_library(campaign)
understudy_optimize_lightly(campaign)
target_sources(campaign PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/version.cpp)
# Apart from the rest, so that a commit rebuilds only this.
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/version.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(campaign PUBLIC sim files analysis
                      PRIVATE ZLIB::ZLIB OpenSSL::Crypto Threads::Threads)
