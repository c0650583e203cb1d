# The libFuzzer targets. Every build describes them, for the lint, but only one with LAZULI_SANITIZE links them.
lazuli_library(fuzz lazuli_cli)
set_target_properties(lazuli_fuzz PROPERTIES EXCLUDE_FROM_ALL ON)
add_executable(lazuli_fuzzer EXCLUDE_FROM_ALL fuzz/main.cpp tests/support/files.cpp)
target_link_libraries(lazuli_fuzzer PRIVATE lazuli_fuzz)
target_link_options(lazuli_fuzzer PRIVATE -fsanitize=fuzzer LINKER:--wrap=open,--wrap=fopen)
