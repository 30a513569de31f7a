# Looks for every library, for the build and for the installed package alike. Sets
# MBUSIM_MISSING_FOR_<part> to the Debian packages that a part lacks.
include(${CMAKE_CURRENT_LIST_DIR}/SystemC.cmake)
find_package(Boost 1.74 CONFIG QUIET OPTIONAL_COMPONENTS program_options)
find_package(LibArchive QUIET)
find_package(ZLIB QUIET)
find_package(Iconv QUIET)
find_package(fmt QUIET)
find_package(TBB QUIET)
find_package(tomlplusplus QUIET)
find_package(nlohmann_json QUIET)
find_path(XXHASH_INCLUDE_DIR xxhash.h)
if(XXHASH_INCLUDE_DIR AND NOT TARGET xxHash::headers)
  add_library(xxHash::headers INTERFACE IMPORTED)
  target_include_directories(xxHash::headers INTERFACE ${XXHASH_INCLUDE_DIR})
endif()

# mbusim_needs(<part> <inherited list> [<target> <Debian package>]...)
function(mbusim_needs part missing)
  while(ARGN)
    list(POP_FRONT ARGN target package)
    if(NOT TARGET ${target})
      list(APPEND missing ${package})
    endif()
  endwhile()
  list(REMOVE_DUPLICATES missing)
  set(MBUSIM_MISSING_FOR_${part} "${missing}" PARENT_SCOPE)
endfunction()

mbusim_needs(codes "" Boost::headers libboost-dev)
mbusim_needs(models "${MBUSIM_MISSING_FOR_codes}" SystemC::systemc "libsystemc-dev pkg-config")
mbusim_needs(rtl "${MBUSIM_MISSING_FOR_codes}" fmt::fmt libfmt-dev)
mbusim_needs(analysis "${MBUSIM_MISSING_FOR_codes}" TBB::tbb libtbb-dev)
mbusim_needs(traffic "${MBUSIM_MISSING_FOR_models}"
             fmt::fmt libfmt-dev LibArchive::LibArchive libarchive-dev ZLIB::ZLIB zlib1g-dev
             Iconv::Iconv libc6-dev)
mbusim_needs(config "${MBUSIM_MISSING_FOR_traffic}" tomlplusplus::tomlplusplus libtomlplusplus-dev)
if(NOT CMAKE_FIND_PACKAGE_NAME) # its headers are compiled in, so the installed package needs none
  mbusim_needs(config "${MBUSIM_MISSING_FOR_config}" nlohmann_json::nlohmann_json nlohmann-json3-dev)
endif()
mbusim_needs(cli "${MBUSIM_MISSING_FOR_config}" TBB::tbb libtbb-dev
             Boost::program_options libboost-program-options-dev
             nlohmann_json::nlohmann_json nlohmann-json3-dev xxHash::headers libxxhash-dev)
