# The sources are compiled once, into three libraries:
#   origami::origami  liborigami.so
#   origami::static   liborigami.a
#   origami_core      with its inner symbols and headers visible, for the tests and benchmarks
include(${CMAKE_CURRENT_LIST_DIR}/dependencies.cmake)
set(dependencies PkgConfig::ORIGAMI_DEPS Threads::Threads m)

# Adds a library of objects to those that the libraries are made of. Its sources follow its name.
function(origami_add_objects name)
  add_library(${name} OBJECT ${ARGN})
  target_include_directories(${name} PRIVATE include src)
  target_compile_options(${name} PRIVATE -ffunction-sections -fdata-sections)
  target_link_libraries(${name} PRIVATE ${dependencies})
  set(object_libraries ${object_libraries} ${name} PARENT_SCOPE)
  set(objects ${objects} $<TARGET_OBJECTS:${name}> PARENT_SCOPE)
endfunction()
set(object_libraries)
set(objects)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.c)
file(GLOB_RECURSE lane_sources src/*_lanes.c)
file(GLOB_RECURSE ifma_sources src/*_lanes.c src/*_ifma.c)
list(REMOVE_ITEM sources ${ifma_sources})
origami_add_objects(origami_objects ${sources})

# The contract's template is part of the library, as a list of its bytes.
set(template ${PROJECT_SOURCE_DIR}/src/evm/verifier.sol)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${template})
file(READ ${template} template_bytes HEX)
string(REGEX REPLACE "(..)" "0x\\1," template_bytes ${template_bytes})
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/embedded/verifier.sol.inc CONTENT "${template_bytes}\n")
set_property(SOURCE src/evm/contract.c PROPERTY INCLUDE_DIRECTORIES ${PROJECT_BINARY_DIR}/embedded)

# Vector code runs only where the CPU has it. A file named *_lanes.c serves two back ends.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  origami_add_objects(origami_fma ${lane_sources})
  target_compile_definitions(origami_fma PRIVATE LANES_FMA)
  target_compile_options(origami_fma PRIVATE -mavx2 -mfma -mbmi2 -madx -fno-trapping-math)
  # Sixteen registers hold few constants. GCC would build each anew from an integer register.
  target_compile_options(origami_fma PRIVATE
    $<$<C_COMPILER_ID:GNU>:-mtune-ctrl=^inter_unit_moves_to_vec>)
  origami_add_objects(origami_ifma ${ifma_sources})
  target_compile_options(origami_ifma PRIVATE -mavx512f -mavx512dq -mavx512bw -mavx512vl
    -mavx512ifma -mavx512vbmi -mavx512vbmi2 -mavx512cd -mbmi2 -madx)
endif()

# Arithmetic inlines thousands of small structs. Watching their scopes keeps them out of registers,
# and makes the build four times as long.
if(ORIGAMI_SANITIZE MATCHES address)
  file(GLOB arithmetic src/field/*.c src/curve/*.c src/msm/*.c src/pairing/*.c src/poly/*.c)
  set_property(SOURCE ${arithmetic} APPEND PROPERTY COMPILE_OPTIONS
    -fno-sanitize-address-use-after-scope)
endif()

add_library(origami_core STATIC EXCLUDE_FROM_ALL ${objects})
target_include_directories(origami_core PUBLIC include src)
target_link_libraries(origami_core PUBLIC ${dependencies})

add_library(origami_shared SHARED ${objects})
set_target_properties(origami_shared PROPERTIES EXPORT_NAME origami
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
target_link_options(origami_shared PRIVATE LINKER:--gc-sections)

# An archive ignores visibility. So the objects are joined into one, whose hidden symbols can then
# be made local, out of the way of the user's own.
add_custom_command(OUTPUT origami.o
  COMMAND ${CMAKE_LINKER} -r -o origami.o ${objects}
  COMMAND ${CMAKE_OBJCOPY} --localize-hidden origami.o
  DEPENDS ${object_libraries} ${objects} COMMAND_EXPAND_LISTS VERBATIM)
add_library(origami_static STATIC ${PROJECT_BINARY_DIR}/origami.o)
set_target_properties(origami_static PROPERTIES EXPORT_NAME static LINKER_LANGUAGE C)
target_link_options(origami_static INTERFACE LINKER:--gc-sections)

foreach(library origami_shared origami_static)
  set_target_properties(${library} PROPERTIES OUTPUT_NAME origami)
  target_include_directories(${library} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  target_link_libraries(${library} PRIVATE ${dependencies})
endforeach()
add_library(origami::origami ALIAS origami_shared)
add_library(origami::static ALIAS origami_static)
