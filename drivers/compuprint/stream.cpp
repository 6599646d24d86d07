#include "drivers/compuprint/stream.h"

#include <algorithm>

namespace ribbon::compuprint {

Stream Stream::raw(std::size_t in_doubt) {
  Stream stream;
  stream.raw_ = true;
  stream.padding_ = in_doubt;
  return stream;
}

void Stream::command(ByteView bytes, std::size_t name_size) {
  const std::size_t begin = bytes_.size();
  bytes_.insert(bytes_.end(), bytes.begin(), bytes.end());
  commands_.push_back({begin, begin + name_size, bytes_.size()});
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

std::size_t Stream::line_start(std::size_t size) const {
  const auto last = std::find_if(uses_.rbegin(), uses_.rend(),
                                 [&](const PaperUse& use) { return use.end <= size; });
  return last == uses_.rend() ? 0 : last->end;
}

std::size_t Stream::rest_of_command(std::size_t size) const {
  for (const Command& command : commands_) {
    if (command.begin < size && size < command.end) return command.end - size;
  }
  return 0;
}

void Stream::break_off(std::size_t arrived, std::size_t offered) {
  std::size_t keep = arrived;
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
  pad(padding_);
  put(ascii_can);
}

}  // namespace ribbon::compuprint
