#include "drivers/compuprint/encoded_form.h"

namespace ribbon::compuprint {

void finish_open_form(Stream& out, const Language& language, const OpenForm& open) {
  if (!open.y || open.owed > 0) {
    out.pad(open.owed);
    language.select(out);
  }
  if (open.y && open.length > *open.y) {
    out.put(ascii_cr);
    language.feed(out, open.length - *open.y);
  } else {
    out.put(ascii_ff);
    out.mark_paper_use();
  }
}

}  // namespace ribbon::compuprint
