#include "print/text_document.h"

#include "document/text.h"

namespace ribbon::print {

TypesetText typeset_file(const Driver& driver, const std::filesystem::path& file,
                         std::string_view /*format*/, const Ticket& ticket) {
  return driver.typeset(document::read_text(file), ticket);
}

}  // namespace ribbon::print
