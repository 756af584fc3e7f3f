# gemsem_embed(TARGET NAME FILE...) builds the files into TARGET, whose sources may then use
#
#     #include "embedded/NAME.hpp"
#     for (const auto& [path, content] : gemsem::embedded::NAME()) ...
#     std::string_view page = gemsem::embedded::NAME("web/page.html");
#
# Paths are relative to the current source folder. The source is made again whenever a file changes.
function(gemsem_embed target name)
  set(folder ${CMAKE_CURRENT_BINARY_DIR}/embedded)
  set(paths "")
  foreach(file ${ARGN})
    cmake_path(ABSOLUTE_PATH file NORMALIZE)
    cmake_path(RELATIVE_PATH file)
    list(APPEND paths ${file})
  endforeach()

  file(CONFIGURE OUTPUT ${folder}/${name}.hpp @ONLY CONTENT [[
// Made by gemsem_embed.
#pragma once

#include <span>
#include <string_view>
#include <utility>

namespace gemsem::embedded {
/// The path and the content of every file.
std::span<const std::pair<std::string_view, std::string_view>> @name@();
/// The content of one. Throws std::out_of_range if there is none.
std::string_view @name@(std::string_view path);
}  // namespace gemsem::embedded
]])
  add_custom_command(OUTPUT ${folder}/${name}.cpp
    COMMAND ${CMAKE_COMMAND} -DNAME=${name} "-DPATHS=${paths}" -DOUTPUT=${folder}/${name}.cpp
            -P ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
    DEPENDS ${paths} ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
    COMMENT "Embedding ${name}" VERBATIM)
  target_sources(${target} PRIVATE ${folder}/${name}.cpp)
  target_include_directories(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
endfunction()

# The build runs this file as a script, to write the source.
if(CMAKE_SCRIPT_MODE_FILE STREQUAL CMAKE_CURRENT_LIST_FILE)
  set(entries "")
  foreach(path ${PATHS})
    file(READ ${path} bytes HEX)
    string(REGEX REPLACE "(..)" "\\\\x\\1" escaped "${bytes}")
    string(APPEND entries "        {\"${path}\", \"${escaped}\"sv},\n")
  endforeach()
  file(CONFIGURE OUTPUT ${OUTPUT} @ONLY CONTENT [[
// Made by gemsem_embed.
#include "@NAME@.hpp"

#include <stdexcept>
#include <string>

#pragma GCC diagnostic ignored "-Woverlength-strings"

namespace gemsem::embedded {
std::span<const std::pair<std::string_view, std::string_view>> @NAME@() {
    using namespace std::literals;
    static constexpr std::pair<std::string_view, std::string_view> files[] = {
@entries@    };
    return files;
}

std::string_view @NAME@(std::string_view path) {
    for (const auto& [name, content] : @NAME@())
        if (name == path) return content;
    throw std::out_of_range("no embedded file " + std::string(path));
}
}  // namespace gemsem::embedded
]])
  file(TOUCH ${OUTPUT})
endif()
