#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "drivers/common/crash_note.h"

// Release 0.1 had a format of crash note for each family. They are read, and never written.
namespace ribbon {

/// The name that the note of the printer at `uri` had in the state directory's `printers/`.
std::string old_note_name(std::string_view family, const std::string& uri);

/// The note as today's entries. Nothing if it is damaged.
std::optional<NoteEntries> parse_old_note(std::string_view family, const std::string& text);

}  // namespace ribbon
