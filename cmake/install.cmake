# What `make install` and `make deb` lay out. The installed tree can be moved as a whole.
include(CMakePackageConfigHelpers)
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME main)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/origami)

foreach(kind shared static)
  install(TARGETS origami_${kind} EXPORT origami-${kind}
    INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  install(EXPORT origami-${kind} NAMESPACE origami:: DESTINATION ${package_folder})
endforeach()
install(FILES include/origami.h TYPE INCLUDE)

write_basic_package_version_file(origami-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/origami-config.cmake cmake/dependencies.cmake
  ${PROJECT_BINARY_DIR}/origami-config-version.cmake DESTINATION ${package_folder})

file(RELATIVE_PATH pc_to_include ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/origami.pc.in origami.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/origami.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

install(FILES LICENSE TYPE DOC RENAME copyright)
install(FILES LICENSE-MIT LICENSE-APACHE TYPE DOC)
install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)

set(manuals ${CMAKE_INSTALL_MANDIR}/man1)
set(completions ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
foreach(command_and_component "origami;main" "origami-mpi;mpi")
  list(POP_FRONT command_and_component command component)
  if(TARGET ${command})
    install(TARGETS ${command} COMPONENT ${component})
    install(FILES cli/origami.1 DESTINATION ${manuals} RENAME ${command}.1 COMPONENT ${component})
    install(FILES cli/completion.bash DESTINATION ${completions} RENAME ${command}
      COMPONENT ${component})
  endif()
endforeach()

# Two Debian packages, so that only those who want origami-mpi need Open MPI.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Origami project")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_DEBIAN_MAIN_PACKAGE_NAME origami)
set(CPACK_DEBIAN_MAIN_PACKAGE_SUGGESTS "libsodium-dev, libgmp-dev, libjansson-dev")
set(CPACK_DEBIAN_MAIN_DESCRIPTION
  "Origami proves many runs of a circuit by folding them into one.\nThis is the command and the C library.")
set(CPACK_DEBIAN_MPI_PACKAGE_DEPENDS "origami (= ${PROJECT_VERSION}), openmpi-bin")
set(CPACK_DEBIAN_MPI_DESCRIPTION "origami-mpi spreads the proving of a run over many machines.")
include(CPack)
