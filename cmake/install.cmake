# What `cmake --install` installs.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# Clients link one archive, so that how we divide the code is no part of the interface.
add_library(lazuli_archive STATIC $<TARGET_OBJECTS:lazuli_api> $<TARGET_OBJECTS:lazuli_mola>
            $<TARGET_OBJECTS:lazuli_ocl> $<TARGET_OBJECTS:lazuli_strategies> $<TARGET_OBJECTS:lazuli_engine>)
set_target_properties(lazuli_archive PROPERTIES OUTPUT_NAME lazuli LINKER_LANGUAGE CXX)
add_dependencies(lazuli_archive lazuli_api)

# The archive's own dependencies, which the CMake package finds again on the client's machine.
set(archive_targets absl::flat_hash_map absl::flat_hash_set absl::inlined_vector absl::strings absl::str_format
    Threads::Threads)
set(archive_libraries gmp re2 utf8proc expat)
get_target_property(strategies_definitions lazuli_strategies COMPILE_DEFINITIONS)
if("LAZULI_NATIVE" IN_LIST strategies_definitions)
  list(APPEND archive_libraries asmjit)
endif()

set(generated ${PROJECT_BINARY_DIR}/generated)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/lazuli)
configure_package_config_file(cmake/lazuli-config.cmake.in ${generated}/lazuli-config.cmake
  INSTALL_DESTINATION ${package_folder} PATH_VARS CMAKE_INSTALL_LIBDIR CMAKE_INSTALL_INCLUDEDIR)
write_basic_package_version_file(${generated}/lazuli-config-version.cmake COMPATIBILITY AnyNewerVersion)

# Installs what `lazuli --generate form` prints.
function(lazuli_install_generated form name folder)
  add_custom_command(OUTPUT ${generated}/${name} DEPENDS lazuli
    COMMAND lazuli --generate ${form} > ${generated}/${name} VERBATIM)
  add_custom_target(lazuli_${form} ALL DEPENDS ${generated}/${name})
  install(FILES ${generated}/${name} DESTINATION ${folder})
endfunction()

lazuli_install_generated(man lazuli.1 ${CMAKE_INSTALL_MANDIR}/man1)
lazuli_install_generated(bash lazuli ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
lazuli_install_generated(fish lazuli.fish ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d)
# Debian's zsh looks below /usr only in its own folder, and every other zsh only in the usual one.
lazuli_install_generated(zsh _lazuli ${CMAKE_INSTALL_DATADIR}/zsh/site-functions)
install(FILES ${generated}/_lazuli DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions)

install(TARGETS lazuli lazuli_archive)
install(DIRECTORY include/lazuli TYPE INCLUDE)
install(FILES ${generated}/lazuli-config.cmake ${generated}/lazuli-config-version.cmake
        DESTINATION ${package_folder})
install(DIRECTORY prelude ocl-spec DESTINATION ${CMAKE_INSTALL_DATADIR}/lazuli)
install(DIRECTORY docs examples TYPE DOC USE_SOURCE_PERMISSIONS PATTERN build EXCLUDE)
install(FILES README.md CHANGELOG.md LICENSE TYPE DOC)
