#include "print/text_document.h"

#include "document/text.h"
#include "print/formats.h"

namespace ribbon::print {

TypesetText typeset_file(const Driver& driver, const std::filesystem::path& file,
                         std::string_view format, const Ticket& ticket) {
  const document::Text text = document::read_text(
      file, named_encoding(format, ticket.driver_options), dialect_for(driver.model()));
  TypesetText typeset = driver.typeset(text.characters, ticket);
  if (!text.note.empty()) typeset.note.insert(0, text.note + (typeset.note.empty() ? "" : " "));
  return typeset;
}

}  // namespace ribbon::print
