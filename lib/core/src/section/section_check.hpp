#pragma once

#include "hhj/model.hpp"
#include "hhj/status.hpp"

namespace hhj::detail {

/// Fails for a section that has no positive definite energy under the method.
Status check_section(const Section& section, const Method& method);

}  // namespace hhj::detail
