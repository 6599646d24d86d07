#include "transport/trace.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>
#include <utility>

#include "core/error.h"

namespace ribbon::transport {
namespace {

std::string spelled(ByteView bytes) { return fmt::format("{:02x}", fmt::join(bytes, " ")); }

std::string spelled(const PortStatus& status) {
  return fmt::format("{}, {}, {}", status.paper_out ? "paper out" : "paper present",
                     status.selected ? "online" : "offline", status.fault ? "fault" : "no fault");
}

class Tracer final : public Transport {
 public:
  Tracer(std::unique_ptr<Transport> inner, std::function<void(std::string_view)> log)
      : inner_(std::move(inner)), log_(std::move(log)) {
    log_("opened");
  }

  ~Tracer() override { say("closed"); }

  std::size_t write_some(ByteView bytes, Duration timeout, const std::stop_token& stop) override {
    const std::size_t taken = watched([&] { return inner_->write_some(bytes, timeout, stop); });
    if (!command_.empty()) exchange({});
    if (taken == 0) {
      if (!std::exchange(held_up_, true)) say("the printer takes no data");
    } else if (answered_ && !unfinished_ && bytes.size() <= longest_command) {
      command_ = spelled(bytes.first(taken));
    } else {
      data_ += taken;
      answered_ = false;
      unfinished_ = taken < bytes.size();
      answers_.clear();
    }
    if (taken > 0) held_up_ = false;
    return taken;
  }

  std::size_t read_some(std::span<std::uint8_t> buffer, Duration timeout,
                        const std::stop_token& stop) override {
    const std::size_t size = watched([&] { return inner_->read_some(buffer, timeout, stop); });
    if (size > 0) answered_ = true;
    exchange(size > 0 ? spelled(buffer.first(size)) : "no reply");
    return size;
  }

  std::optional<PortStatus> port_status() override {
    const std::optional<PortStatus> status = watched([&] { return inner_->port_status(); });
    if (status && spelled(*status) != lines_) {
      lines_ = spelled(*status);
      say("port: " + lines_);
    }
    return status;
  }

  std::size_t unsent() override {
    return watched([&] { return inner_->unsent(); });
  }

  int data_bits() override { return inner_->data_bits(); }

  bool try_drain() override {
    return watched([&] { return inner_->try_drain(); });
  }

 private:
  template <typename Call>
  auto watched(Call call) -> decltype(call()) {
    try {
      return call();
    } catch (const TransportError& error) {
      say(fmt::format("failed: {}", error.what()));
      throw;
    }
  }

  /// The waiting command, if any, got `answer`, which is empty if nobody asked for one.
  void exchange(const std::string& answer) {
    const auto last = answers_.find(command_);
    if (last != answers_.end() && last->second == answer) {
      ++repeats_;
      command_.clear();
      return;
    }
    answers_[command_] = answer;
    catch_up();
    if (!answer.empty()) log_("< " + answer);
  }

  void catch_up() {
    if (repeats_ > 0) log_(fmt::format("({} more as before)", std::exchange(repeats_, 0)));
    if (data_ > 0) log_(fmt::format("> {} bytes of data", std::exchange(data_, 0)));
    if (!command_.empty()) log_("> " + std::exchange(command_, {}));
  }

  void say(std::string_view line) {
    catch_up();
    log_(line);
  }

  // A transport cannot tell commands from pixels or text, so it errs towards hiding: a command is a
  // short write that follows a reply and is not the rest of a longer one. A printer that never
  // replies has none of its bytes shown.
  static constexpr std::size_t longest_command = 32;
  bool answered_ = false;
  bool unfinished_ = false;

  std::unique_ptr<Transport> inner_;
  std::function<void(std::string_view)> log_;
  std::string command_;
  std::map<std::string, std::string> answers_;  ///< The last, by command, since any data went.
  std::string lines_;
  std::uint64_t data_ = 0;
  std::uint64_t repeats_ = 0;
  bool held_up_ = false;
};

}  // namespace

std::unique_ptr<Transport> traced(std::unique_ptr<Transport> inner,
                                  std::function<void(std::string_view line)> log) {
  return std::make_unique<Tracer>(std::move(inner), std::move(log));
}

}  // namespace ribbon::transport
