// The reader of model files. docs/model-file.md describes the format.
#pragma once

#include "description/description.hpp"

namespace hhj::io {

/// `folder` is where the mesh is looked for; if it is null, the mesh must be in the text.
Description parse_model_json(std::string_view text, const std::string& file, const std::filesystem::path* folder);

}  // namespace hhj::io
