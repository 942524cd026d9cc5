#pragma once

#include "hhj/io.hpp"

namespace hhj::io {

/// Writes a file that appears whole or not at all. The name "-" is standard output.
void write_file(const std::filesystem::path& path, std::string_view content);

/// Fails now if `write_file` would later, for want of the folder or of permission.
void check_writable(const std::filesystem::path& path);

}  // namespace hhj::io
