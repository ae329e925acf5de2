# Writes a module-definition file that lists the functions of the public headers. Windows has no wildcard for
# exports: without the list, MinGW exports every private name too, and Microsoft's linker none at all.
include(CheckCSourceCompiles)

function(glpkbasis_write_exports path)
  file(GLOB_RECURSE headers CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/include/*.h)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${headers})
  check_c_source_compiles("
    #ifdef __STDC_NO_COMPLEX__
    #error
    #endif
    double _Complex z;
    int main(void) { return 0; }" GLPKBASIS_HAS_COMPLEX)

  set(names)
  foreach(header ${headers})
    file(READ ${header} text)
    # A declaration starts its line with the type. GLPK's routines get their prefix from a macro.
    string(REGEX MATCHALL "\n[a-z][a-z0-9_ *]*gb_[a-z0-9_]+\\(" declared "${text}")
    list(TRANSFORM declared REPLACE "^.*[ *](gb_[a-z0-9_]+)\\($" "\\1")
    string(REGEX MATCHALL "\n#define [a-z0-9_]+ GB_NAME" prefixed "${text}")
    list(TRANSFORM prefixed REPLACE "\n#define ([a-z0-9_]+) GB_NAME" "gb_\\1")
    list(APPEND names ${declared} ${prefixed})
  endforeach()
  if(NOT GLPKBASIS_HAS_COMPLEX)
    list(FILTER names EXCLUDE REGEX "^gb_z_")
  endif()
  list(JOIN names "\n" lines)
  file(CONFIGURE OUTPUT ${path} CONTENT "EXPORTS\n${lines}\n")
endfunction()
