# Sets `archive` to what the text part links.
# The shared libarchive loads libraries for XML, Unicode and ciphers, which makes start-up a sixth
# longer. So this project's own programs take the few parts that they use from the static one.
set(archive LibArchive::LibArchive)
string(REGEX REPLACE "[.]so$" ".a" static_archive "${LibArchive_LIBRARIES}")
if(PROJECT_IS_TOP_LEVEL AND EXISTS "${static_archive}")
  include(CheckCXXSourceCompiles)
  set(CMAKE_REQUIRED_QUIET ON)
  set(CMAKE_REQUIRED_INCLUDES ${LibArchive_INCLUDE_DIRS})
  set(CMAKE_REQUIRED_LIBRARIES ${static_archive} lzma zstd bz2 ZLIB::ZLIB Iconv::Iconv)
  check_cxx_source_compiles([[#include <archive.h>
    int main() {
      archive* a = archive_read_new();
      return archive_read_support_filter_xz(a) + archive_read_support_filter_zstd(a) +
             archive_read_support_filter_bzip2(a);
    }]] MBUSIM_STATIC_LIBARCHIVE_LINKS)
  if(MBUSIM_STATIC_LIBARCHIVE_LINKS)
    add_library(static_libarchive INTERFACE IMPORTED GLOBAL)
    target_include_directories(static_libarchive INTERFACE ${CMAKE_REQUIRED_INCLUDES})
    target_link_libraries(static_libarchive INTERFACE ${CMAKE_REQUIRED_LIBRARIES})
    set(archive $<BUILD_INTERFACE:static_libarchive> $<INSTALL_INTERFACE:${archive}>)
  endif()
endif()
