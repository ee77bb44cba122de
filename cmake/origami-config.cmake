# find_package(origami) gives origami::origami, the shared library. With COMPONENTS static it also
# gives origami::static, which needs the development files of the library's own dependencies.
include(${CMAKE_CURRENT_LIST_DIR}/origami-shared.cmake)
if("static" IN_LIST origami_FIND_COMPONENTS)
  include(${CMAKE_CURRENT_LIST_DIR}/dependencies.cmake)
  include(${CMAKE_CURRENT_LIST_DIR}/origami-static.cmake)
endif()
