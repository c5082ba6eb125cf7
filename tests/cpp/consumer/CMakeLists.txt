# A user's project: two translation units that include the library under strict warnings.
cmake_minimum_required(VERSION 3.18)
project(consumer LANGUAGES CXX)

if(PROKHOROV_SOURCE)
  add_subdirectory(${PROKHOROV_SOURCE} prokhorov)
else()
  find_package(prokhorov 0.1 CONFIG REQUIRED)
endif()

add_executable(consumer main.cpp other.cpp)
target_link_libraries(consumer PRIVATE prokhorov::prokhorov)
set_target_properties(consumer PROPERTIES
  CXX_STANDARD 17 CXX_EXTENSIONS OFF NO_SYSTEM_FROM_IMPORTED ON)
target_compile_options(consumer PRIVATE -Wall -Wextra -Wpedantic -Werror)
