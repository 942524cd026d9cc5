// A build with one vector width.
#include "support/lanes.hpp"

namespace hhj {

Status detail::choose_width(Width& width) {
    width = Width::base;
    return {};
}

const char* vector_instructions() { return detail::instruction_set; }

}  // namespace hhj
