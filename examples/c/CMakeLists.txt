cmake_minimum_required(VERSION 3.20)
project(harmony LANGUAGES C)

find_package(descant REQUIRED)
add_executable(harmony harmony.c)
target_link_libraries(harmony PRIVATE descant::descant)
