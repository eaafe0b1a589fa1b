# For FetchContent and add_subdirectory: builds the library with cargo, and gives what find_package(cyclemean) does.
cmake_minimum_required(VERSION 3.16)

file(STRINGS Cargo.toml version REGEX "^version = ")
string(REGEX MATCH "[0-9.]+" version "${version}")
project(cyclemean VERSION ${version} LANGUAGES C)

find_program(CYCLEMEAN_CARGO cargo HINTS "$ENV{HOME}/.cargo/bin")
if(NOT CYCLEMEAN_CARGO)
  message(FATAL_ERROR "cyclemean is built with cargo, which was not found. Install Rust, or set CYCLEMEAN_CARGO.")
endif()
set(CYCLEMEAN_CARGO_TARGET_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "Where cargo builds cyclemean")
set(cyclemean_FORTRAN_SOURCE "${PROJECT_SOURCE_DIR}/bindings/fortran/cyclemean.f90" CACHE INTERNAL "")

include(packaging/rust_target.cmake)

set(release "${CYCLEMEAN_CARGO_TARGET_DIR}/release")
set(cargo_flags --release --target-dir "${CYCLEMEAN_CARGO_TARGET_DIR}")
set(cargo_environment "")
if(CYCLEMEAN_RUST_TARGET)
  set(release "${CYCLEMEAN_CARGO_TARGET_DIR}/${CYCLEMEAN_RUST_TARGET}/release")
  list(APPEND cargo_flags --target ${CYCLEMEAN_RUST_TARGET})
  if(NOT MSVC AND NOT APPLE)
    list(APPEND cargo_flags --config "target.${CYCLEMEAN_RUST_TARGET}.linker='${CMAKE_C_COMPILER}'")
  endif()
endif()
if("${CYCLEMEAN_RUST_TARGET}${machine}" MATCHES musl)
  # With musl, Rust links statically by default, and then makes no shared library.
  set(cargo_environment "RUSTFLAGS=$ENV{RUSTFLAGS} -C target-feature=-crt-static")
endif()

set(archive "${CMAKE_STATIC_LIBRARY_PREFIX}cyclemean${CMAKE_STATIC_LIBRARY_SUFFIX}")
set(static "${PROJECT_BINARY_DIR}/${archive}")
set(make_static ${CMAKE_COMMAND} -E copy)
set(import_library "")
set(loader_prefix "")
if(WIN32)
  set(built cyclemean.dll)
  set(soname cyclemean.dll)
  set(import_library "${release}/${CMAKE_IMPORT_LIBRARY_PREFIX}cyclemean.dll${CMAKE_STATIC_LIBRARY_SUFFIX}")
  set(system_libs ntdll userenv ws2_32 dbghelp)
elseif(APPLE)
  set(built libcyclemean.dylib)
  set(soname libcyclemean.1.dylib)
  set(loader_prefix @rpath/)
  set(system_libs m)
else()
  set(built libcyclemean.so)
  set(soname libcyclemean.so.1)
  set(system_libs pthread dl m)
  set(make_static ${CMAKE_COMMAND} -E env "LD=${CMAKE_LINKER}" "AR=${CMAKE_AR}" "OBJCOPY=${CMAKE_OBJCOPY}"
    sh "${PROJECT_SOURCE_DIR}/packaging/static-library.sh")
endif()
set(shared "${PROJECT_BINARY_DIR}/${soname}")

file(GLOB_RECURSE rust_sources src/*.rs)
add_custom_command(
  OUTPUT "${shared}" "${static}" ${import_library}
  COMMAND ${CMAKE_COMMAND} -E env ${cargo_environment} "${CYCLEMEAN_CARGO}" build ${cargo_flags}
  COMMAND ${CMAKE_COMMAND} -E copy "${release}/${built}" "${shared}"
  COMMAND ${make_static} "${release}/${archive}" "${static}"
  DEPENDS Cargo.toml Cargo.lock build.rs ${rust_sources}
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  VERBATIM)
add_custom_target(cyclemean_cargo ALL DEPENDS "${shared}" "${static}")

add_library(cyclemean::cyclemean SHARED IMPORTED GLOBAL)
set_target_properties(cyclemean::cyclemean PROPERTIES
  IMPORTED_LOCATION "${shared}" IMPORTED_SONAME "${loader_prefix}${soname}" IMPORTED_IMPLIB "${import_library}")
add_library(cyclemean::cyclemean_static STATIC IMPORTED GLOBAL)
set_target_properties(cyclemean::cyclemean_static PROPERTIES
  IMPORTED_LOCATION "${static}" INTERFACE_LINK_LIBRARIES "${system_libs}")
foreach(library cyclemean::cyclemean cyclemean::cyclemean_static)
  target_include_directories(${library} INTERFACE "${PROJECT_SOURCE_DIR}/include")
  add_dependencies(${library} cyclemean_cargo)
endforeach()
