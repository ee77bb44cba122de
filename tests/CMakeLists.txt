pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)

file(GLOB support CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support})
target_include_directories(test_support PUBLIC .)
target_compile_definitions(test_support PUBLIC SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(test_support PUBLIC origami_core PkgConfig::CMOCKA)

# Where the CPU lacks IFMA, the tests link those kernels built against plain C lanes, with their
# assertions on. The sanitizers would only make that slow.
set(plain_lanes OFF)
if(TARGET origami_ifma AND NOT ORIGAMI_SANITIZE)
  file(STRINGS /proc/cpuinfo has_ifma REGEX avx512ifma LIMIT_COUNT 1)
  if(NOT has_ifma)
    set(plain_lanes ON)
  endif()
endif()
option(ORIGAMI_PLAIN_LANES "Test the IFMA kernels on plain C lanes" ${plain_lanes})
if(ORIGAMI_PLAIN_LANES)
  add_library(plain_lanes OBJECT ${ifma_sources})
  target_include_directories(plain_lanes BEFORE PRIVATE support/plain_lanes)
  target_compile_options(plain_lanes PRIVATE -O1 -UNDEBUG -Wno-psabi)
  target_link_libraries(plain_lanes PRIVATE origami_core)
  target_sources(test_support INTERFACE $<TARGET_OBJECTS:plain_lanes>)
  set_property(SOURCE support/backends.c PROPERTY COMPILE_DEFINITIONS PLAIN_LANES)
endif()

add_library(stand_in OBJECT recursion/stand_in.c)
target_link_libraries(stand_in PUBLIC test_support)
foreach(function recursion_size_for recursion_circuit_init machine_circuit_fill)
  target_link_options(stand_in INTERFACE LINKER:--wrap=${function})
endforeach()

set(environment XDG_CACHE_HOME=${PROJECT_BINARY_DIR}/cache
  PYTHONDONTWRITEBYTECODE=1 PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}
  ORIGAMI_BUILD=${PROJECT_BINARY_DIR} ORIGAMI_SANITIZE=${ORIGAMI_SANITIZE})
if(TARGET origami)
  list(APPEND environment ORIGAMI=$<TARGET_FILE:origami>)
endif()
if(TARGET origami-mpi)
  list(APPEND environment ORIGAMI_MPI=$<TARGET_FILE:origami-mpi>)
endif()

# tests/FOLDER/test_NAME.c or .py is the test FOLDER_NAME, with the label FOLDER. The Python ones
# drive the command.
file(GLOB tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */test_*.c)
if(TARGET origami AND NOT CMAKE_CROSSCOMPILING)
  find_program(ORIGAMI_PYTHON python3 REQUIRED)
  file(GLOB_RECURSE scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.py)
endif()
foreach(source ${tests} ${scripts})
  string(REGEX REPLACE "/(test_)?" "_" name ${source})
  get_filename_component(name ${name} NAME_WE)
  string(REGEX MATCH "^[^/]+" label ${source})
  if(source MATCHES "\\.c$")
    add_executable(${name} ${source})
    target_link_libraries(${name} test_support)
    # A test that defines __wrap_F gets the library's calls of F.
    file(READ ${source} text)
    if(text MATCHES "recursion/stand_in.h")
      target_link_libraries(${name} stand_in)
    endif()
    string(REGEX MATCHALL "__wrap_[a-z0-9_]+" wrapped "${text}")
    list(TRANSFORM wrapped REPLACE "__wrap_" "LINKER:--wrap=")
    target_link_options(${name} PRIVATE ${wrapped})
    add_test(NAME ${name} COMMAND ${name})
  else()
    get_filename_component(folder ${source} DIRECTORY)
    get_filename_component(module ${source} NAME_WE)
    add_test(NAME ${name} COMMAND ${ORIGAMI_PYTHON} -m unittest -v ${module}
      WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/${folder})
  endif()
  set_tests_properties(${name} PROPERTIES LABELS ${label} ENVIRONMENT "${environment}")
endforeach()

# The longest start first, so that no core waits at the end.
foreach(name final_property api_failures cli_recursive second_verifier_agreement interop_calculator
    interop_ethereum interop_recursive release_git)
  if(TEST ${name})
    set_tests_properties(${name} PROPERTIES COST 100)
  endif()
endforeach()

# These put the back ends that the CPU lacks in ctest's summary.
if(TARGET origami)
  foreach(backend portable adx fma ifma)
    add_test(NAME backend_${backend} COMMAND origami --version)
    set_tests_properties(backend_${backend} PROPERTIES LABELS backend
      ENVIRONMENT ORIGAMI_BACKEND=${backend} PASS_REGULAR_EXPRESSION "back end: ${backend}"
      SKIP_REGULAR_EXPRESSION "this CPU lacks")
  endforeach()
endif()

# This test drives the example's own tracer.
target_sources(examples_sha256 PRIVATE ../examples/sha256/message.c ../examples/sha256/tracer.c)
target_include_directories(examples_sha256 PRIVATE ../examples)

add_dependencies(api_host origami_shared)
target_compile_definitions(api_host PRIVATE SHARED_LIBRARY="$<TARGET_FILE:origami_shared>")
target_link_libraries(api_host ${CMAKE_DL_LIBS})

target_sources(api_failures PRIVATE api/refusal.c)
foreach(function malloc calloc free fdopen iconv_open getentropy setup_check_order)
  target_link_options(api_failures PRIVATE LINKER:--wrap=${function})
endforeach()

# The tests of the command preload this, ahead of any sanitizer's library.
add_library(cli_faults MODULE cli/faults.c)
target_compile_options(cli_faults PRIVATE -fno-sanitize=all)

# The comparisons with circom's calculator run this.
add_executable(witness_report witness/report.c)
target_link_libraries(witness_report test_support)

# The tests of the contract run this.
add_executable(evm_write_toys evm/write_toys.c)
target_link_libraries(evm_write_toys test_support)

add_subdirectory(fuzz)
