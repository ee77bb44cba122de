cmake_minimum_required(VERSION 3.21)
project(origami VERSION 1.0.0 LANGUAGES C DESCRIPTION "A folding prover for custom gates")

option(ORIGAMI_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
set(ORIGAMI_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 17)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
add_compile_options(-Wall -Wextra -Wshadow -Wvla -Wstrict-prototypes -Wmissing-prototypes -Werror)
add_compile_definitions(_GNU_SOURCE)
if(ORIGAMI_SANITIZE)
  add_compile_options(-fsanitize=${ORIGAMI_SANITIZE} -fno-sanitize-recover=all -g -UNDEBUG)
  add_link_options(-fsanitize=${ORIGAMI_SANITIZE})
endif()

find_package(OpenMP REQUIRED)
find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(ORIGAMI_DEPS REQUIRED IMPORTED_TARGET libsodium gmp jansson)

# The whole library with its inner symbols visible, for the tests and benchmarks.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.c)
add_library(origami_core STATIC ${sources})
target_include_directories(origami_core PUBLIC include src)
target_link_libraries(origami_core PUBLIC PkgConfig::ORIGAMI_DEPS OpenMP::OpenMP_C Threads::Threads m)

# Vector code lives in files named *_ifma.c, and runs only where the CPU has it.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  list(FILTER sources INCLUDE REGEX "_ifma\\.c$")
  set_source_files_properties(${sources} PROPERTIES COMPILE_OPTIONS
    "-mavx512f;-mavx512dq;-mavx512bw;-mavx512vl;-mavx512ifma;-mavx512vbmi;-mavx512vbmi2;-mavx512cd;-mbmi2;-madx")
endif()

if(ORIGAMI_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
