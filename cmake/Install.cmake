# What `cmake --install` lays out. No installed file names the prefix, so the tree can be moved.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# An MPI or HDF5 outside the system's folders is still found when its module is not loaded.
set_target_properties(dmclp_shared PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
if(builds_program)
  set_target_properties(dmclp PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS dmclp)
endif()

install(TARGETS dmclp_shared EXPORT dmclp INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES include/dmclp.h TYPE INCLUDE)
install(DIRECTORY jobs datasets examples DESTINATION ${CMAKE_INSTALL_DATADIR}/dmclp
  USE_SOURCE_PERMISSIONS PATTERN build.sh EXCLUDE PATTERN __pycache__ EXCLUDE)
install(FILES README.md CITATION.cff TYPE DOC)
install(DIRECTORY docs TYPE DOC)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/dmclp)
install(EXPORT dmclp NAMESPACE dmclp:: FILE dmclpConfig.cmake DESTINATION ${package_folder})
write_basic_package_version_file(dmclpConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/dmclpConfigVersion.cmake DESTINATION ${package_folder})

file(RELATIVE_PATH pkgconfig_to_headers
  ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/dmclp.pc.in dmclp.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/dmclp.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

# The man page is made by running the program, which a cross-compiling host cannot do.
if(builds_program AND NOT CMAKE_CROSSCOMPILING)
  add_custom_command(OUTPUT dmclp.1
    COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:dmclp> -DVERSION=${PROJECT_VERSION}
            -P ${PROJECT_SOURCE_DIR}/cmake/ManPage.cmake
    DEPENDS dmclp cmake/ManPage.cmake cmake/dmclp.1.in VERBATIM)
  add_custom_target(man_page ALL DEPENDS dmclp.1)
  install(FILES ${PROJECT_BINARY_DIR}/dmclp.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()
