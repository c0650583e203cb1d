# What `cpack` makes: a tarball, and a .deb where Debian's tools are at hand.
set(CPACK_GENERATOR TGZ)
find_program(DPKG_SHLIBDEPS dpkg-shlibdeps)
if(DPKG_SHLIBDEPS)
  list(APPEND CPACK_GENERATOR DEB)
endif()

set(CPACK_PACKAGE_VENDOR "The Lazuli authors")
set(CPACK_PACKAGE_CONTACT "The Lazuli authors" CACHE STRING "Who maintains the packages")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "term rewriting with per-operator strategies, and a lazy OCL")
set(CPACK_PACKAGE_DESCRIPTION "Lazuli runs the functional language of Maude, evaluates OCL, and checks
Ecore and USE models. The suggested packages are for programs that embed it.")
set(CPACK_PACKAGE_FILE_NAME lazuli-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR})
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libabsl-dev, libgmp-dev, libre2-dev, libutf8proc-dev, libexpat1-dev")
if("asmjit" IN_LIST archive_libraries)
  string(APPEND CPACK_DEBIAN_PACKAGE_SUGGESTS ", libasmjit-dev")
endif()

include(CPack)
