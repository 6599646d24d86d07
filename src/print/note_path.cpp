#include "print/note_path.h"

#include <fmt/format.h>

#include "core/stable_hash.h"
#include "drivers/common/old_notes.h"
#include "print/port.h"

namespace ribbon::print {

std::filesystem::path note_path(const std::filesystem::path& state_directory, const Model& model,
                                const std::string& uri) {
  return state_directory / "printers" /
         fmt::format("{:016x}.{}.json", stable_hash(port_name(uri)), model.family);
}

std::filesystem::path old_note_path(const std::filesystem::path& state_directory,
                                    const Model& model, const std::string& uri) {
  return state_directory / "printers" / old_note_name(model.family, uri);
}

}  // namespace ribbon::print
