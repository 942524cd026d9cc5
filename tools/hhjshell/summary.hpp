// What the command tells a person.
#pragma once

#include <chrono>
#include <cstdio>

#include "formats/result_file.hpp"

namespace hhj::command {

/// One line on a terminal that shows how far a long solve has come.
class ProgressLine {
public:
    void show(const Progress& progress);
    void wipe();

private:
    std::chrono::steady_clock::time_point last_shown_ = std::chrono::steady_clock::now();
    bool shown_ = false;
};

/// The model's size and cost, with its notes and warnings.
void print_model(const io::ModelFile& file, const io::Result& result, std::FILE* out);

/// The last state or the modes, and the notes and warnings that have come since.
void print_solution(const io::Result& result, std::size_t first_note, std::size_t first_warning, std::FILE* out);

}  // namespace hhj::command
