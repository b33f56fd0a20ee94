cmake_minimum_required(VERSION 3.18)
project(HeatTheta LANGUAGES CXX)

find_package(Slabwise 0.1 REQUIRED)
add_executable(heat-theta heat-theta.cc)
target_link_libraries(heat-theta PRIVATE Slabwise::slabwise)
