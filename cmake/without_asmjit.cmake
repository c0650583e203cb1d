# The program as it is built where asmjit is missing, for CI. Only strategies/native can tell, so only that is
# compiled again; and since asmjit is not linked, any other use of it is an error.
file(GLOB native_sources CONFIGURE_DEPENDS strategies/native/*.cpp)
add_executable(lazuli_without_asmjit EXCLUDE_FROM_ALL cli/main.cpp ${native_sources}
               "$<FILTER:$<TARGET_OBJECTS:lazuli_strategies>,EXCLUDE,strategies[/_]native[/_][^/]*$>"
               $<TARGET_OBJECTS:lazuli_ocl> $<TARGET_OBJECTS:lazuli_mola> $<TARGET_OBJECTS:lazuli_cli>)
target_link_libraries(lazuli_without_asmjit PRIVATE lazuli_engine ${UTF8PROC} ${EXPAT} ${EDIT})
add_dependencies(lazuli_without_asmjit lazuli_cli)
