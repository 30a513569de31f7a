# cmake --install, the CMake package, pkg-config and the Debian package.
include(CMakePackageConfigHelpers)

get_property(parts GLOBAL PROPERTY MBUSIM_PARTS)
get_property(header_folders GLOBAL PROPERTY MBUSIM_HEADER_FOLDERS)
install(TARGETS ${parts} EXPORT mbusimTargets)
install(DIRECTORY ${header_folders} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/mbusim)
if(MBUSIM_BUILD_CLI)
  install(TARGETS mbusim)
  install(DIRECTORY configs DESTINATION ${CMAKE_INSTALL_DATADIR}/mbusim)
endif()
install(FILES README.md LICENSE TYPE DOC)
install(DIRECTORY docs TYPE DOC)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/mbusim)
# A program written against one release works with every later one.
write_basic_package_version_file(package/mbusimConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(EXPORT mbusimTargets NAMESPACE mbusim:: DESTINATION ${package_folder})
install(FILES ${PROJECT_BINARY_DIR}/package/mbusimConfigVersion.cmake
              cmake/mbusimConfig.cmake cmake/Libraries.cmake cmake/SystemC.cmake
        DESTINATION ${package_folder})

function(mbusim_pkg_config pc_name pc_description pc_requires pc_libraries)
  file(RELATIVE_PATH pc_to_prefix ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
  configure_file(cmake/mbusim.pc.in package/${pc_name}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/package/${pc_name}.pc
          DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()

mbusim_pkg_config(mbusim "${PROJECT_DESCRIPTION}" systemc
                  "-lmbusim_memory -lmbusim_faults -lmbusim_codes -lmbusim_base")
if(MBUSIM_BUILD_CONFIG)
  mbusim_pkg_config(mbusim-config "mbusim's TOML configuration, workloads and bus master"
                    "mbusim tomlplusplus fmt libarchive zlib"
                    "-lmbusim_config -lmbusim_traffic -lmbusim_workloads -lmbusim_text")
endif()

set(CPACK_GENERATOR DEB)
# Without the component riscv, whose program is under the GPL.
set(CPACK_INSTALL_CMAKE_PROJECTS "${PROJECT_BINARY_DIR};mbusim;Unspecified;/")
set(CPACK_PACKAGE_CONTACT "The mbusim authors")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libsystemc-dev, libboost-dev, pkg-config")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libarchive-dev, zlib1g-dev, libboost-program-options-dev, \
libfmt-dev, libtbb-dev, libtomlplusplus-dev, nlohmann-json3-dev")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "yosys, opensta, qflow-tech-osu018, verilator")
include(CPack)
