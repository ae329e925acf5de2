cmake_minimum_required(VERSION 3.21)
project(glpkbasis VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "A sparse LU factorization that follows its matrix through changes")

include(CheckCCompilerFlag)
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

option(GLPKBASIS_PORTABLE "Leave out the AVX2 kernels that are otherwise chosen at run time" OFF)
option(GLPKBASIS_INSTALL "Install the headers, libraries and package files" ${PROJECT_IS_TOP_LEVEL})

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
include_directories(include)
if(GLPKBASIS_PORTABLE)
  add_compile_definitions(GB_PORTABLE)
endif()
if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
  add_compile_options(-Wall -Wextra $<$<CONFIG:Release>:-O3>)
endif()
# Without this, position-independent code cannot inline a function that has external linkage.
check_c_compiler_flag(-fno-semantic-interposition GLPKBASIS_CAN_BIND_LOCALLY)
if(GLPKBASIS_CAN_BIND_LOCALLY)
  add_compile_options(-fno-semantic-interposition)
endif()

file(GLOB core_sources CONFIGURE_DEPENDS base/*.c order/*.c lu/*.c dense/*.c markowitz/*.c multifrontal/*.c
     factor/*.c update/*.c)
file(GLOB glpk_sources CONFIGURE_DEPENDS glpk/*.c)
file(GLOB handle_sources CONFIGURE_DEPENDS matrix/*.c refactor/*.c handle/*.c rank/*.c)
add_library(glpkbasis_core OBJECT ${core_sources})
add_library(glpkbasis_objects OBJECT ${glpk_sources} ${handle_sources})

# Declares the library glpkbasis::NAME, whose file is libFILE, from the core and further sources.
function(glpkbasis_library name kind file)
  set(target glpkbasis_${name})
  add_library(${target} ${kind} $<TARGET_OBJECTS:glpkbasis_core> ${ARGN})
  add_library(glpkbasis::${name} ALIAS ${target})
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${name} OUTPUT_NAME ${file})
  target_include_directories(${target} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  if(UNIX)
    target_link_libraries(${target} PRIVATE m)
  endif()
  if(GLPKBASIS_INSTALL)
    install(TARGETS ${target} EXPORT glpkbasis INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  endif()
endfunction()

glpkbasis_library(glpkbasis STATIC glpkbasis $<TARGET_OBJECTS:glpkbasis_objects>)

glpkbasis_library(shared SHARED glpkbasis $<TARGET_OBJECTS:glpkbasis_objects>)
set_target_properties(glpkbasis_shared PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
if(APPLE)
  target_link_options(glpkbasis_shared PRIVATE "LINKER:-exported_symbol,_gb_*")
elseif(UNIX)
  target_link_options(glpkbasis_shared PRIVATE "LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map")
endif()

# The drop-in for GLPK's own factorization. A program calls none of it directly, so the linker would
# pass it over and take GLPK's, unless told that it needs the two drivers.
glpkbasis_library(glpk STATIC glpkbasis_glpk ${glpk_sources})
target_compile_definitions(glpkbasis_glpk PRIVATE GB_PREFIX=_glp_)
if(APPLE)
  set(drop_in_options -u,__glp_fhvint_create,-u,__glp_scfint_create)
else()
  set(drop_in_options -u,_glp_fhvint_create,-u,_glp_scfint_create)
endif()
target_link_options(glpkbasis_glpk INTERFACE LINKER:${drop_in_options})

if(GLPKBASIS_INSTALL)
  set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/glpkbasis)
  install(DIRECTORY include/ TYPE INCLUDE)
  install(EXPORT glpkbasis NAMESPACE glpkbasis:: FILE glpkbasisConfig.cmake DESTINATION ${package_dir})
  write_basic_package_version_file(glpkbasisConfigVersion.cmake COMPATIBILITY SameMajorVersion)
  install(FILES ${PROJECT_BINARY_DIR}/glpkbasisConfigVersion.cmake DESTINATION ${package_dir})

  # A .pc file finds its prefix from its own place, so that `cmake --install --prefix` works.
  file(RELATIVE_PATH pc_to_include ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
  foreach(package glpkbasis.pc glpkbasis-glpk.pc)
    configure_file(cmake/${package}.in ${package} @ONLY)
    install(FILES ${PROJECT_BINARY_DIR}/${package} DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
  endforeach()
endif()
