#include "drivers/compuprint/stream.h"

#include <algorithm>

namespace ribbon::compuprint {

Stream Stream::raw(const Bytes& bytes, std::size_t longest_command) {
  Stream stream;
  stream.raw_ = true;
  stream.bytes_ = bytes;
  stream.uses_.push_back({1, 0});
  stream.padding_ = longest_command;
  stream.mark_done();
  return stream;
}

void Stream::escape(std::string_view name, std::initializer_list<std::uint8_t> parameters,
                    ByteView image) {
  const std::size_t begin = bytes_.size();
  bytes_.push_back(ascii_esc);
  bytes_.insert(bytes_.end(), name.begin(), name.end());
  bytes_.insert(bytes_.end(), parameters);
  bytes_.insert(bytes_.end(), image.begin(), image.end());
  commands_.push_back({begin, begin + 1 + name.size(), bytes_.size()});
}

void Stream::mark_paper_use(int distance) { uses_.push_back({bytes_.size(), y() + distance}); }

void Stream::break_off(std::size_t arrived, std::size_t offered) {
  std::size_t keep = arrived;
  if (raw_ && keep > 0 && bytes_[keep - 1] == ascii_esc) ++keep;
  for (const Command& command : commands_) {
    if (command.end <= arrived || command.begin >= offered) continue;
    if (offered > arrived) padding_ = std::max(padding_, command.end - command.begin);
    if (command.begin < arrived) {
      // The rest goes as filler, so that the command feeds and prints nothing more. A printer that
      // lost power meanwhile ignores filler, but would obey real parameters as control codes.
      for (auto at = std::max(arrived, command.parameters); at < command.end; ++at) {
        bytes_[at] = command.filler;
      }
      keep = command.end;
    }
  }
  bytes_.resize(keep);
  std::erase_if(commands_, [&](const Command& command) { return command.end > keep; });
  std::erase_if(uses_, [&](const PaperUse& use) { return use.end > arrived; });
  bytes_.insert(bytes_.end(), padding_, 0);
  put(ascii_can);
}

}  // namespace ribbon::compuprint
