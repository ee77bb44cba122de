# Each example that has something to compile brings its own CMakeLists.txt.
file(GLOB examples CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(example ${examples})
  cmake_path(GET example PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
