#include "file_output.hpp"

#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstdio>
#include <system_error>

namespace hhj::io {
namespace {

namespace fs = std::filesystem;

/// Returns the cause of a failure.
std::error_code write_directly(const fs::path& path, std::string_view content) {
    std::FILE* file = std::fopen(path.c_str(), "wb");
    if (file == nullptr) return {errno, std::generic_category()};
    const bool written = std::fwrite(content.data(), 1, content.size(), file) == content.size();
    const int cause = errno;
    const bool closed = std::fclose(file) == 0;
    return {written ? (closed ? 0 : errno) : cause, std::generic_category()};
}

}  // namespace

void check_writable(const fs::path& path) {
    std::error_code error;
    const fs::file_status status = fs::status(path, error);
    if (path == "-" || (fs::exists(status) && !fs::is_regular_file(status) && !fs::is_directory(status))) return;
    const fs::path folder = path.has_parent_path() ? path.parent_path() : ".";
    if (path.empty() || fs::is_directory(status))
        throw Error(path.string() + ": cannot be written: this is no name of a file");
    if (access(folder.c_str(), W_OK) != 0) {
        throw Error(path.string() + ": cannot be written: " + std::generic_category().message(errno));
    }
}

void write_file(const fs::path& path, std::string_view content) {
    if (path == "-") {
        const bool written = std::fwrite(content.data(), 1, content.size(), stdout) == content.size();
        if (!written || std::fflush(stdout) != 0) throw Error("standard output cannot be written");
        return;
    }
    std::error_code error;
    const fs::file_status status = fs::status(path, error);
    if (fs::exists(status) && !fs::is_regular_file(status)) {
        // A pipe or a device must not be replaced.
        error = write_directly(path, content);
    } else {
        static std::atomic<unsigned> counter;
        const fs::path target = fs::exists(status) ? fs::canonical(path, error) : path;
        const fs::path partial =
            target.parent_path() / (".hhjshell-" + std::to_string(getpid()) + "-" + std::to_string(counter++));
        error = write_directly(partial, content);
        if (!error) fs::rename(partial, target, error);
        if (std::error_code ignored; error) fs::remove(partial, ignored);
    }
    if (error) throw Error(path.string() + ": cannot be written: " + error.message());
}

}  // namespace hhj::io
