#include "drivers/compuprint/raw_doubt.h"

#include <algorithm>

#include "core/printer_codes.h"
#include "drivers/compuprint/raw_syntax.h"

namespace ribbon::compuprint {

void RawDoubt::follow(std::size_t begin, std::size_t size, bool moves_paper) {
  if (!active_) return;
  if (size == 1 && job_[begin] == ascii_ff && command_end_ <= begin && !deselected_) {
    active_ = lost_place_ = false;
    return;
  }
  lost_place_ = lost_place_ || moves_paper;
  for (std::size_t at = begin; at < begin + size; ++at) {
    const int code = byte_at(job_, at);
    // In ESC/P the codes from 80 up may act as those without their top bit.
    const int control = set_ == CommandSet::oki ? code : code & 0x7F;
    if (starts_sequence(code)) {
      command_end_ = std::max(command_end_, at + largest_size(job_.substr(at), set_));
    }
    deselected_ = deselected_ || (control == ascii_dc3 && set_ != CommandSet::ar);
    const bool hidden = size > 1 || code != control;
    lost_place_ = lost_place_ || (hidden && control >= ascii_lf && control <= ascii_cr) ||
                  (at > begin && code == ascii_esc) || command_end_ > begin + size;
  }
}

}  // namespace ribbon::compuprint
