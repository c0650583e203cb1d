cmake_minimum_required(VERSION 3.22)
project(lazuli VERSION 0.2.0 LANGUAGES CXX)

option(LAZULI_TESTS "Build the tests, when GoogleTest is installed" ON)
option(LAZULI_WERROR "Treat warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
add_compile_options(-Wall -Wextra -Wno-missing-field-initializers $<$<BOOL:${LAZULI_WERROR}>:-Werror>)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  # It warns falsely about joining strings (GCC bug 105329).
  add_compile_options(-Wno-restrict)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # After merging identical functions of different templates, it warns falsely about the bounds of arrays.
  add_compile_options(-fno-ipa-icf)
endif()

find_program(CCACHE ccache)
if(CCACHE)
  # With a base folder, every checkout shares one cache.
  set(shared_cache CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} CCACHE_NOHASHDIR=1)
  if(CMAKE_CXX_COMPILER_ID MATCHES Clang)
    # Its precompiled headers remember the paths and times of their files, and fail when those differ.
    set(shared_cache "")
    add_compile_options("SHELL:-Xclang -fno-pch-timestamp")
  endif()
  set(CMAKE_CXX_COMPILER_LAUNCHER env ${shared_cache}
      CCACHE_SLOPPINESS=pch_defines,time_macros,include_file_mtime,include_file_ctime ${CCACHE})
endif()

find_package(absl REQUIRED)
find_package(Boost REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(Threads REQUIRED)
find_library(GMP gmp REQUIRED)
find_library(RE2 re2 REQUIRED)
find_library(EDIT edit REQUIRED)
find_library(UTF8PROC utf8proc REQUIRED)
find_library(EXPAT expat REQUIRED)
find_library(ASMJIT asmjit)

# Parsing these takes as long as compiling an average source.
set(common_headers <algorithm> <array> <chrono> <deque> <filesystem> <functional> <map> <memory> <optional>
    <ranges> <set> <span> <sstream> <string> <vector> <absl/container/flat_hash_map.h>
    <absl/container/flat_hash_set.h> <absl/container/inlined_vector.h> <absl/functional/function_ref.h>)

# A library of every .cpp file below a folder.
function(lazuli_library folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "/main.cpp$")
  add_library(lazuli_${folder} STATIC ${sources})
  target_include_directories(lazuli_${folder} PUBLIC ${PROJECT_SOURCE_DIR})
  target_link_libraries(lazuli_${folder} PUBLIC ${ARGN})
  target_precompile_headers(lazuli_${folder} PRIVATE ${common_headers})
endfunction()

# Compiles the files that match a pattern into a library, as `EmbeddedFiles lazuli::function()`.
function(lazuli_embed target pattern function)
  file(GLOB files CONFIGURE_DEPENDS ${pattern})
  set(output ${PROJECT_BINARY_DIR}/embedded/${function}.cpp)
  add_custom_command(OUTPUT ${output} DEPENDS ${files} cmake/embed.cmake
    COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -DPATTERN=${pattern} -DFUNCTION=${function}
            -DOUTPUT=${output} -P ${PROJECT_SOURCE_DIR}/cmake/embed.cmake
    VERBATIM)
  target_sources(${target} PRIVATE ${output})
endfunction()

lazuli_library(engine absl::flat_hash_map absl::flat_hash_set absl::inlined_vector absl::strings
               absl::str_format Boost::headers ${GMP} ${RE2} Threads::Threads)
lazuli_embed(lazuli_engine prelude/*.maude prelude_files)

lazuli_library(strategies lazuli_engine)
if(ASMJIT AND CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  target_compile_definitions(lazuli_strategies PRIVATE LAZULI_NATIVE)
  target_link_libraries(lazuli_strategies PRIVATE ${ASMJIT})
endif()

lazuli_library(ocl lazuli_strategies nlohmann_json::nlohmann_json ${UTF8PROC} ${EXPAT})
lazuli_embed(lazuli_ocl ocl-spec/*.maude ocl_spec_files)

add_executable(make_ocl_image ocl/image/main.cpp ocl/image/image.cpp)
target_link_libraries(make_ocl_image PRIVATE lazuli_engine)
file(GLOB ocl_spec CONFIGURE_DEPENDS ocl-spec/*.maude)
add_custom_command(OUTPUT ocl_image.cpp DEPENDS make_ocl_image ${ocl_spec} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
  COMMAND make_ocl_image ${PROJECT_BINARY_DIR}/ocl_image.cpp VERBATIM)
target_sources(lazuli_ocl PRIVATE ${PROJECT_BINARY_DIR}/ocl_image.cpp)

lazuli_library(mola lazuli_ocl)

lazuli_library(api lazuli_mola)

lazuli_library(cli lazuli_mola ${EDIT})
lazuli_embed(lazuli_cli cli/web/* web_files)
lazuli_embed(lazuli_cli examples/playground/* playground_examples)
target_compile_definitions(lazuli_cli PRIVATE LAZULI_VERSION="${PROJECT_VERSION}")

# Libraries share precompiled headers, in two groups since a sanitizer's build optimises only the first.
set_property(TARGET lazuli_strategies lazuli_mola lazuli_api lazuli_cli PROPERTY PRECOMPILE_HEADERS)
set_property(TARGET lazuli_strategies PROPERTY PRECOMPILE_HEADERS_REUSE_FROM lazuli_engine)
set_property(TARGET lazuli_mola lazuli_api lazuli_cli PROPERTY PRECOMPILE_HEADERS_REUSE_FROM lazuli_ocl)

add_executable(lazuli cli/main.cpp)
target_link_libraries(lazuli PRIVATE lazuli_cli)

include(cmake/install.cmake)
include(cmake/package.cmake)
include(cmake/without_asmjit.cmake)

add_executable(railway_bench EXCLUDE_FROM_ALL bench/railway/main.cpp bench/railway/by_hand.cpp)
target_link_libraries(railway_bench PRIVATE lazuli_ocl)
add_executable(queries_bench EXCLUDE_FROM_ALL bench/queries/main.cpp bench/queries/by_hand.cpp)
target_link_libraries(queries_bench PRIVATE lazuli_ocl)

if(LAZULI_TESTS)
  find_package(GTest)
endif()
if(TARGET GTest::gmock)
  file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS tests/*.cpp)
  add_executable(lazuli_tests EXCLUDE_FROM_ALL ${test_sources})
  target_link_libraries(lazuli_tests PRIVATE lazuli_cli lazuli_api GTest::gtest_main GTest::gmock)
  # Tests spend their time in the libraries, and compile far sooner unoptimised.
  target_compile_options(lazuli_tests PRIVATE -O0)
  target_precompile_headers(lazuli_tests PRIVATE ${common_headers} <gtest/gtest.h>)
  # Only one source knows these paths, so that checkouts share the cached objects of the others.
  set_source_files_properties(tests/support/files.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON COMPILE_DEFINITIONS
                              "LAZULI_ROOT=\"${PROJECT_SOURCE_DIR}\";LAZULI_PROGRAM=\"$<TARGET_FILE:lazuli>\"")
  add_dependencies(lazuli_tests lazuli)
  include(cmake/fuzz.cmake)
endif()

include(cmake/sanitize.cmake)
include(cmake/unity.cmake)
