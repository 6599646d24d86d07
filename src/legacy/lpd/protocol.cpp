#include "legacy/lpd/protocol.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <functional>
#include <optional>
#include <set>
#include <sstream>
#include <utility>

#include "core/error.h"

namespace ribbon::legacy::lpd {
namespace {

enum class Command : char { start_printing = 1, receive_jobs, short_status, long_status, remove };
enum class Subcommand : char { abort = 1, control_file, data_file };

constexpr std::size_t longest_line = 1024;
/// Enough for 999 copies of a file with a long name.
constexpr std::size_t largest_control_file = 256 << 10;
constexpr std::size_t most_data_files = 100;
/// A client that cannot know a file's size gives 0 or a huge one, and ends the file by closing:
/// Windows without "LPR byte counting", and CUPS with mode=stream. This is above any document
/// limit.
constexpr std::uint64_t smallest_false_size = 0x7FFFFFFF;

class Reader {
 public:
  explicit Reader(Channel& channel) : channel_(channel) {}

  /// Up to `most` bytes, which last until the next call. Empty at the end.
  std::string_view some(std::uint64_t most) {
    if (rest_.empty() && !ended_) {
      piece_ = channel_.read();
      rest_ = piece_;
      ended_ = rest_.empty();
    }
    const auto size = static_cast<std::size_t>(std::min<std::uint64_t>(most, rest_.size()));
    return std::exchange(rest_, rest_.substr(size)).substr(0, size);
  }

  /// A command's code and operands. Nothing if the client has closed before it.
  std::optional<std::string> line(char highest_code) {
    std::string text;
    for (std::string_view byte = some(1); byte != "\n"; byte = some(1)) {
      if (byte.empty() && text.empty()) return std::nullopt;
      if (byte.empty()) throw Error("The connection ended inside a command.");
      if (text.empty() && byte[0] == '\0') continue;  // Some clients send one too many.
      text += byte;
      if (text[0] < 1 || text[0] > highest_code || text.size() > longest_line) break;
    }
    if (text.empty() || text[0] < 1 || text[0] > highest_code || text.size() > longest_line) {
      throw Error("This is not an LPD command.");
    }
    if (text.ends_with('\r')) text.pop_back();
    return text;
  }

  /// A file of known size, and the zero byte after it.
  void counted_file(std::uint64_t size, const std::function<void(std::string_view)>& take) {
    for (std::uint64_t left = size; left > 0;) {
      const std::string_view piece = some(left);
      if (piece.empty()) {
        throw Error(fmt::format("The file ended after {} of its {} bytes.", size - left, size));
      }
      take(piece);
      left -= piece.size();
    }
    if (const std::string_view end = some(1); !end.empty() && end[0] != '\0') {
      throw Error(fmt::format("The file is longer than the {} bytes that were announced.", size));
    }
  }

 private:
  Channel& channel_;
  std::string piece_;
  std::string_view rest_;
  bool ended_ = false;
};

void acknowledge(Channel& channel) { channel.write({"\0", 1}); }

/// Command 2, with its subcommands. One connection may carry several jobs.
class JobReceiver {
 public:
  JobReceiver(Channel& channel, Reader& reader, Spooler& spooler)
      : channel_(channel), reader_(reader), spooler_(spooler) {}

  void run() {
    spooler_.check_room();
    acknowledge(channel_);
    while (const auto line = reader_.line(static_cast<char>(Subcommand::data_file))) {
      const auto subcommand = static_cast<Subcommand>(line->front());
      if (subcommand == Subcommand::abort) {
        for (const std::string& name : std::exchange(files_, {})) spooler_.discard_file(name);
        control_.reset();
      } else if (const auto [size, name] = operands_of(*line);
                 subcommand == Subcommand::control_file) {
        receive_control_file(size);
      } else if (size > 0 && size < smallest_false_size) {
        begin_file(name, size);
        reader_.counted_file(size, [&](std::string_view piece) { spooler_.append(piece); });
      } else {
        return receive_until_closed(name);
      }
      print_if_complete();
      acknowledge(channel_);
    }
    if (control_ || !files_.empty()) throw Error("The connection ended before the job was whole.");
  }

 private:
  static std::pair<std::uint64_t, std::string> operands_of(std::string_view line) {
    line.remove_prefix(1);
    std::uint64_t size = 0;
    const auto [end, problem] = std::from_chars(line.data(), line.data() + line.size(), size);
    line.remove_prefix(end - line.data());
    if (problem != std::errc() || line.size() < 2 || line[0] != ' ') {
      throw Error("A file must be announced with its size and its name.");
    }
    return {size, std::string(line.substr(1))};
  }

  void receive_control_file(std::uint64_t size) {
    if (control_) throw Error("A second control file came before the first job was whole.");
    if (size > largest_control_file) {
      throw Error(
          fmt::format("The control file is larger than {} KiB.", largest_control_file >> 10));
    }
    acknowledge(channel_);
    std::string text;
    reader_.counted_file(size, [&](std::string_view piece) { text += piece; });
    control_ = parse_control_file(text);
  }

  void begin_file(const std::string& name, std::uint64_t size) {
    files_.insert(name);
    if (files_.size() > most_data_files) {
      throw Error(fmt::format("A job can have {} files at most: split it.", most_data_files));
    }
    spooler_.begin_file(name, size);
    acknowledge(channel_);
  }

  void receive_until_closed(const std::string& name) {
    begin_file(name, 0);
    for (std::string_view piece; !(piece = reader_.some(smallest_false_size)).empty();) {
      spooler_.append(piece);
    }
    if (!control_) control_ = ControlFile{.prints = {name}};  // None can follow such a file.
    if (!print_if_complete()) throw Error("The connection ended before the job was whole.");
  }

  bool print_if_complete() {
    const auto has_come = [&](const std::string& name) { return files_.contains(name); };
    if (!control_ || !std::ranges::all_of(control_->prints, has_come)) return false;
    const ControlFile control = std::move(*control_);
    control_.reset();
    spooler_.print(control);
    for (const std::string& name : control.prints) {
      if (files_.erase(name) > 0) spooler_.discard_file(name);
    }
    return true;
  }

  Channel& channel_;
  Reader& reader_;
  Spooler& spooler_;
  std::optional<ControlFile> control_;
  std::set<std::string> files_;
};

/// Commands 3 to 5, which are answered in text.
std::string answer(Command command, const std::string& operands, Spooler& spooler) {
  std::istringstream words(operands);
  std::string queue;
  std::string user;
  words >> queue;
  if (command == Command::remove && !(words >> user)) throw Error("The command names no user.");
  Selection selection;
  for (std::string word; words >> word;) selection.push_back(word);
  spooler.choose_queue(queue);
  return command == Command::remove ? spooler.remove(user, selection)
                                    : spooler.status(selection, command == Command::long_status);
}

void tell_refusal(Channel& channel, std::string_view message) {
  try {
    channel.write(message);
  } catch (const Error&) {
    return;  // The first failure is the one to report.
  }
}

}  // namespace

void serve_command(Channel& channel, Spooler& spooler) {
  Reader reader(channel);
  const auto line = reader.line(static_cast<char>(Command::remove));
  if (!line) return;
  const auto command = static_cast<Command>(line->front());
  const std::string operands = line->substr(1);
  const bool answered_in_text = command > Command::receive_jobs;
  try {
    if (answered_in_text) return channel.write(answer(command, operands, spooler));
    spooler.choose_queue(operands);
    if (command == Command::start_printing) return acknowledge(channel);  // It always is.
    JobReceiver(channel, reader, spooler).run();
  } catch (const Error& refusal) {
    tell_refusal(channel, fmt::format("{}{}\n", answered_in_text ? "" : "\1", refusal.what()));
    throw;
  }
}

}  // namespace ribbon::legacy::lpd
