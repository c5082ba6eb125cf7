set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)

function(add_core_test name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE prokhorov::prokhorov)
  set_target_properties(${name} PROPERTIES CXX_STANDARD 17 CXX_EXTENSIONS OFF)
  target_compile_options(${name} PRIVATE
    -O1 -g1 -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Werror ${sanitizers})
  target_compile_definitions(${name} PRIVATE _GLIBCXX_ASSERTIONS)
  target_link_options(${name} PRIVATE ${sanitizers})
  add_test(NAME ${name} COMMAND ${name})
endfunction()

add_core_test(test_core test_core.cpp)
add_core_test(test_wasserstein test_wasserstein.cpp)
# In the inlined vector loops, UBSan's checks of pointers are slow to compile. ASan stays.
target_compile_options(test_wasserstein
  PRIVATE -fno-sanitize=null,object-size,pointer-overflow,alignment)
add_core_test(test_interface test_interface.cpp)
# This one runs in no time, and shows that the vector code also works without the optimiser.
target_compile_options(test_interface PRIVATE -O0)

include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-march=native has_march_native)
foreach(path portable native)
  add_executable(digest_${path} digest.cpp)
  target_link_libraries(digest_${path} PRIVATE prokhorov::prokhorov)
  target_compile_options(digest_${path} PRIVATE -O2 -Wall -Wextra -Wpedantic -Werror)
  add_test(NAME digest_${path} COMMAND digest_${path} ${path}.txt)
  set_tests_properties(digest_${path} PROPERTIES FIXTURES_SETUP digests)
endforeach()
target_compile_definitions(digest_portable PRIVATE PROKHOROV_PORTABLE)
if(has_march_native)
  target_compile_options(digest_native PRIVATE -march=native -ffp-contract=fast)
endif()
add_test(NAME paths_agree COMMAND ${CMAKE_COMMAND} -E compare_files portable.txt native.txt)
set_tests_properties(paths_agree PROPERTIES FIXTURES_REQUIRED digests)
