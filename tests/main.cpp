#define DOCTEST_CONFIG_IMPLEMENT
#include <doctest/doctest.h>

#include "hhj/status.hpp"

int main(int argc, char** argv) {
    // HHJ_VECTORS asks for a width that this machine lacks.
    constexpr int skipped = 77;
    if (*hhj::vector_instructions() == '\0') return skipped;
    return doctest::Context(argc, argv).run();
}
