option(PROKHOROV_LONG_TESTS "Also build the whole library in plain C++, and unoptimised" OFF)

# Each builds the tests that have its name as their label.
add_custom_target(sanitized)
add_custom_target(digests)

# MSVC gets neither the sanitizers nor the flags, which are GNU's.
function(add_program name source)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE prokhorov::prokhorov)
  set_target_properties(${name} PROPERTIES CXX_STANDARD 17 CXX_EXTENSIONS OFF)
  if(NOT MSVC)
    target_compile_options(${name} PRIVATE -Wall -Wextra -Wpedantic -Werror ${ARGN})
  endif()
endfunction()

function(add_sanitized_test name source)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  add_program(${name} ${source} -g1 -Wshadow -Wconversion ${sanitizers} ${ARGN})
  target_compile_definitions(${name} PRIVATE _GLIBCXX_ASSERTIONS)
  if(NOT MSVC)
    target_link_options(${name} PRIVATE ${sanitizers})
  endif()
  add_dependencies(sanitized ${name})
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES LABELS sanitized)
endfunction()

function(add_digest name)
  add_program(digest_${name} digest.cpp -O2 ${ARGN})
  add_dependencies(digests digest_${name})
  add_test(NAME digest_${name} COMMAND digest_${name} ${name})
  set_tests_properties(digest_${name} PROPERTIES LABELS digests FIXTURES_SETUP digests)
  if(NOT name STREQUAL native)
    foreach(ending .txt _pow.txt)
      add_test(NAME agrees_${name}${ending}
        COMMAND ${CMAKE_COMMAND} -E compare_files native${ending} ${name}${ending})
      set_tests_properties(agrees_${name}${ending} PROPERTIES LABELS digests FIXTURES_REQUIRED digests)
    endforeach()
  endif()
endfunction()

# In the inlined vector loops, UBSan's checks of pointers are slow to compile. ASan stays.
add_sanitized_test(library library.cpp -O1 -fno-sanitize=null,object-size,pointer-overflow,alignment)
# This also shows that the vector code works without the optimiser.
add_sanitized_test(test_lanes test_lanes.cpp -O0)

include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-march=native has_march_native)
add_digest(native -ffp-contract=fast $<$<BOOL:${has_march_native}>:-march=native>)
add_digest(portable)
target_compile_definitions(digest_portable PRIVATE PROKHOROV_PORTABLE)

if(PROKHOROV_LONG_TESTS)
  add_sanitized_test(library_unoptimised library.cpp -O0)
  add_digest(plain)
  target_compile_definitions(digest_plain PRIVATE PROKHOROV_DETAIL_PLAIN)
endif()
