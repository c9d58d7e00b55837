# The Python package: its source, and a small library that loads libdmclp and handles Ctrl-C.
# In the build's folder `python` it works without being installed.
set(DMCLP_PYTHON_DIR lib/python3/dist-packages CACHE STRING
  "Where the Python package goes, under the prefix")
set(built_package ${PROJECT_BINARY_DIR}/python/dmclp)

add_library(dmclp_python MODULE src/python/ctrl_c.c)
target_link_libraries(dmclp_python PRIVATE dmclp_shared dmclp_settings)
target_link_options(dmclp_python PRIVATE LINKER:--as-needed)
set_target_properties(dmclp_python PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${built_package})

file(GLOB python_files CONFIGURE_DEPENDS src/python/dmclp/*.py src/python/dmclp/py.typed)
file(MAKE_DIRECTORY ${built_package})
foreach(path IN LISTS python_files)
  get_filename_component(name ${path} NAME)
  file(CREATE_LINK ${path} ${built_package}/${name} SYMBOLIC COPY_ON_ERROR)
endforeach()

if(SKBUILD)
  # A wheel has the library inside the package, and can hold no links.
  set(installed_package dmclp)
  set(package_to_library .)
  set_property(TARGET dmclp_shared PROPERTY VERSION)
  install(TARGETS dmclp_shared LIBRARY DESTINATION dmclp COMPONENT python NAMELINK_SKIP)
else()
  set(installed_package ${DMCLP_PYTHON_DIR}/dmclp)
  get_filename_component(full_path ${installed_package} ABSOLUTE BASE_DIR ${CMAKE_INSTALL_PREFIX})
  file(RELATIVE_PATH package_to_library ${full_path} ${CMAKE_INSTALL_FULL_LIBDIR})
endif()
set_target_properties(dmclp_python PROPERTIES INSTALL_RPATH $ORIGIN/${package_to_library})
install(TARGETS dmclp_python LIBRARY DESTINATION ${installed_package} COMPONENT python)
install(FILES ${python_files} DESTINATION ${installed_package} COMPONENT python)
