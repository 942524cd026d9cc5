#pragma once

#include <deque>
#include <filesystem>
#include <string>
#include <vector>

#include "harness/benchmark.hpp"

namespace hhj::bench {

/// A file in the format of reference_data, read at run time. Throws `io::Error`.
class ReferenceFile {
public:
    ReferenceFile(const std::filesystem::path& path, std::string_view benchmark);
    ReferenceFile(const ReferenceFile&) = delete;
    ReferenceFile& operator=(const ReferenceFile&) = delete;

    std::span<const Reference> rows() const { return rows_; }

private:
    std::deque<std::string> texts_;
    std::vector<Reference> rows_;
};

}  // namespace hhj::bench
