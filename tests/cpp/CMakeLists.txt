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
add_core_test(test_interface test_interface.cpp)
