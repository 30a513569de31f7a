# Warnings and sanitizers, for every target that this project compiles.
function(mbusim_compile_options target)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wnon-virtual-dtor
    -Wno-missing-field-initializers
    -ffp-contract=off  # fused multiply-adds would make results depend on the processor
    $<$<BOOL:${MBUSIM_WERROR}>:-Werror>)
  if(MBUSIM_SANITIZE)
    target_link_options(${target} PUBLIC -fsanitize=address,undefined)
    # The tests' own code is left as it is, so that a compiler cache can spare compiling it again.
    if(NOT target MATCHES "_tests$")
      target_compile_options(${target} PRIVATE -fsanitize=address,undefined -fno-sanitize-recover=all
                             -Og -UNDEBUG -D_GLIBCXX_ASSERTIONS)
    endif()
  endif()
endfunction()

# mbusim_part(<folder> [COLD] [PUBLIC <target>...] [PRIVATE <target>...])
# Makes the library mbusim::<the folder's name> of its include/ and src/. A part sees the headers of
# only those parts that it links, so an undeclared dependency fails to build. Headers in internal/
# are shared with those parts too, but not installed.
# No inner loop runs through a COLD part, so a release build optimises it less and ends sooner.
function(mbusim_part folder)
  cmake_parse_arguments(PARSE_ARGV 1 arg "COLD" "" "PUBLIC;PRIVATE")
  get_filename_component(name ${folder} NAME)
  get_filename_component(folder ${folder} ABSOLUTE)
  set(target mbusim_${name})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/src/*.cpp)
  if(sources)
    set(scope PUBLIC)
    add_library(${target} STATIC ${sources})
    target_include_directories(${target} PRIVATE ${folder}/src)
    target_link_libraries(${target} PRIVATE ${arg_PRIVATE})
    set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
    target_compile_options(${target} PRIVATE -fno-semantic-interposition)
    if(arg_COLD)
      target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
    endif()
    mbusim_compile_options(${target})
  else()
    set(scope INTERFACE)
    add_library(${target} INTERFACE)
  endif()
  add_library(mbusim::${name} ALIAS ${target})
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${name})
  target_link_libraries(${target} ${scope} ${arg_PUBLIC})
  target_compile_features(${target} ${scope} cxx_std_17)
  target_include_directories(${target} ${scope}
    $<BUILD_INTERFACE:${folder}/include> $<BUILD_INTERFACE:${folder}/internal>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)

  set_property(GLOBAL APPEND PROPERTY MBUSIM_PARTS ${target})
  set_property(GLOBAL APPEND PROPERTY MBUSIM_HEADER_FOLDERS ${folder}/include/mbusim/${name})
endfunction()

# mbusim_program(<name> SOURCES <file>... LINK <target>...)
function(mbusim_program name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LINK")
  add_executable(${name} ${arg_SOURCES})
  target_link_libraries(${name} PRIVATE ${arg_LINK})
  mbusim_compile_options(${name})
endfunction()

# Adds each folder below the current one, at any depth, that has a CMakeLists.txt.
function(mbusim_add_subdirectories)
  file(GLOB_RECURSE lists CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CMakeLists.txt)
  list(FILTER lists INCLUDE REGEX "/")
  foreach(list IN LISTS lists)
    get_filename_component(folder ${list} DIRECTORY)
    add_subdirectory(${folder})
  endforeach()
endfunction()

# For the tests and benchmarks: finds a package, or names the Debian package that brings it.
macro(mbusim_require package debian_package)
  find_package(${package} QUIET ${ARGN})
  if(NOT ${package}_FOUND)
    message(FATAL_ERROR "${package} was not found; on Debian, install ${debian_package}.")
  endif()
endmacro()
