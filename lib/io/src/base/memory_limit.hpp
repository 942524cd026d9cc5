#pragma once

#include <cstdint>
#include <filesystem>

namespace hhj::io {

/// The memory that this process can have: the machine's, or less if its container or its own limits say so. The
/// system's files are looked for under `root`.
std::uint64_t available_memory(const std::filesystem::path& root = "/");

}  // namespace hhj::io
