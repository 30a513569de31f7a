# An outside project with its own decoder and circuit. It also builds against an installed mbusim.
cmake_minimum_required(VERSION 3.22)
project(own_code LANGUAGES CXX)

if(NOT TARGET mbusim::cli)
  find_package(mbusim 0.1 REQUIRED COMPONENTS cli)
endif()

add_executable(own_code main.cpp)
target_link_libraries(own_code PRIVATE mbusim::cli)
