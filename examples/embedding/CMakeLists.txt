cmake_minimum_required(VERSION 3.22)
project(embedding LANGUAGES CXX)

find_package(lazuli 0.1 REQUIRED)

add_executable(embedding main.cpp)
target_link_libraries(embedding PRIVATE lazuli::lazuli)
