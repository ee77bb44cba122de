# A user's project. It fetches Origami from URL if that is set, and else finds it installed.
cmake_minimum_required(VERSION 3.21)
project(consumer C)

if(URL)
  include(FetchContent)
  FetchContent_Declare(origami GIT_REPOSITORY ${URL} GIT_TAG ${COMMIT})
  FetchContent_MakeAvailable(origami)
else()
  find_package(origami 1.0 REQUIRED COMPONENTS static)
endif()

add_executable(with_shared main.c)
target_link_libraries(with_shared origami::origami)
add_executable(with_static main.c)
target_link_libraries(with_static origami::static)
