understudy_library(analysis)
target_link_libraries(analysis PRIVATE Boost::headers Eigen3::Eigen)

# `understudy report` looks for the package beside the program while that is in the build folder.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/python)
if(POLICY CMP0205)
  cmake_policy(SET CMP0205 NEW) # where a link is impossible, copy the folder's content too
endif()
file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/understudy ${PROJECT_BINARY_DIR}/python/understudy SYMBOLIC COPY_ON_ERROR)

install(DIRECTORY understudy DESTINATION ${UNDERSTUDY_PYTHON_DIR} PATTERN __pycache__ EXCLUDE)
install(DIRECTORY examples notebooks DESTINATION ${UNDERSTUDY_DATA_DIR} PATTERN .ipynb_checkpoints EXCLUDE PATTERN results EXCLUDE)
