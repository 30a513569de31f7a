# An outside project with its own controller policy. It also builds against an installed mbusim.
cmake_minimum_required(VERSION 3.22)
project(own_controller LANGUAGES CXX)

if(NOT TARGET mbusim::cli)
  find_package(mbusim 0.1 REQUIRED COMPONENTS cli)
endif()

add_executable(own_controller main.cpp)
target_link_libraries(own_controller PRIVATE mbusim::cli)
