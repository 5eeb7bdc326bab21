understudy_library(analysis FLAT)
target_link_libraries(analysis PUBLIC scenarios PRIVATE Boost::headers Eigen3::Eigen)
