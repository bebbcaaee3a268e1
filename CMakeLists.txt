cmake_minimum_required(VERSION 3.25)
project(scope88 VERSION 0.1.0 DESCRIPTION "A pin-level model of the PolyMorphic Poly-88 and the Heath H88"
        LANGUAGES CXX)

option(SCOPE88_TESTS "Build the tests" OFF)
option(SCOPE88_WERROR "Treat compiler warnings as errors" OFF)

# Debian's SystemC links only with the standard that it was built for.
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(PNG REQUIRED)
find_package(Python3 3.10 REQUIRED)
find_package(ZLIB REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(SystemC REQUIRED IMPORTED_TARGET systemc)
pkg_check_modules(Audio REQUIRED IMPORTED_TARGET sndfile soxr)
pkg_check_modules(Zip REQUIRED IMPORTED_TARGET libzip)
pkg_check_modules(Toml REQUIRED IMPORTED_TARGET tomlplusplus)
include(GNUInstallDirs)
include(scripts/cmake/verilate.cmake)

# For everything that we write, and nothing that is generated.
function(scope88_own_code target)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>
                             $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/scope88>)
  target_compile_features(${target} PUBLIC cxx_std_17)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wconversion -Wshadow
                                           $<$<BOOL:${SCOPE88_WERROR}>:-Werror>)
endfunction()

# A released header that has moved keeps its old path.
set(SCOPE88_FORWARDING ${PROJECT_BINARY_DIR}/forwarding)
function(scope88_forward old_folder new_folder)
  foreach(name IN LISTS ARGN)
    file(CONFIGURE OUTPUT ${SCOPE88_FORWARDING}/${old_folder}/${name}.hpp
         CONTENT "#pragma once\n#include \"${new_folder}/${name}.hpp\"\n")
  endforeach()
endfunction()
scope88_forward(sysc/bus models/base lines)
scope88_forward(sysc/machines models/base child_process)
scope88_forward(sysc/checks/comparison sysc/repair/comparison alignment channel_map overlay verdict)
scope88_forward(sysc/checks/diagnosis sysc/repair/diagnosis symptoms)
scope88_forward(sysc/checks/diagnosis sysc/repair/released
                coverage diagnosis dictionary fault_list fault_simulation)

add_subdirectory(rtl)
add_subdirectory(models)
add_subdirectory(sysc)
foreach(layer models sysc)
  add_library(scope88::${layer} ALIAS scope88_${layer})
  set_target_properties(scope88_${layer} PROPERTIES EXPORT_NAME ${layer})
endforeach()
if(PROJECT_IS_TOP_LEVEL)
  include(scripts/cmake/install.cmake)
endif()
if(SCOPE88_TESTS)
  enable_testing()
  add_subdirectory(tb)
endif()
