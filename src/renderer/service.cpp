#include "renderer/service.h"

#include <fmt/format.h>
#include <malloc.h>
#include <poll.h>
#include <sys/time.h>

#include <csignal>
#include <system_error>

#include "core/descriptor.h"
#include "document/decoding.h"
#include "renderer/confinement.h"
#include "renderer/machine.h"
#include "renderer/programs.h"

namespace ribbon::renderer {
namespace {

/// The signal for a parent's death will not do: it comes when the thread that started us ends.
void end_with_the_parent() {
  struct sigaction look{};
  look.sa_flags = SA_RESTART;
  look.sa_handler = [](int) {
    const int error = errno;
    pollfd socket{STDIN_FILENO, POLLRDHUP};
    if (poll(&socket, 1, 0) > 0) _exit(0);
    errno = error;
  };
  sigaction(SIGALRM, &look, nullptr);
  const itimerval each_second{{1, 0}, {1, 0}};
  setitimer(ITIMER_REAL, &each_second, nullptr);
}

bool read_exactly(void* into, std::size_t size) { return std::fread(into, size, 1, stdin) == 1; }

std::optional<Request> next_request() {
  MessageLength length = 0;
  if (!read_exactly(&length, sizeof length)) return std::nullopt;
  std::string message(length, '\0');
  if (!read_exactly(message.data(), length)) return std::nullopt;
  return decode_request(message);
}

Reply reply_to(const Request& request, const Answerer& answer) {
  using Failure = Reply::Failure;
  try {
    return answer(request);
  } catch (const document::PasswordError& error) {
    return {Failure::password, error.what()};
  } catch (const OptionError& error) {
    return {Failure::option, error.what()};
  } catch (const Error& error) {
    return {Failure::document, error.what()};
  } catch (const std::bad_alloc&) {
    _exit(out_of_memory_status);
  } catch (const std::exception& error) {
    const auto* system = dynamic_cast<const std::system_error*>(&error);
    if (system != nullptr && system->code() == std::errc::resource_unavailable_try_again) {
      // No thread could be started. If that was for want of a stack, this ends the process.
      const Bytes room(2 * mebibyte);
      return {Failure::shortage, fmt::format("Cannot start a thread: {}.", error.what())};
    }
    return {Failure::document,
            document::damaged(handling_of(request.subject.format).name, error.what()).what()};
  }
}

bool send_reply(const Descriptor& socket, const Reply& reply) {
  const std::string message = encode(reply);
  const auto length = static_cast<MessageLength>(message.size());
  bool sent = socket.write_all({reinterpret_cast<const std::uint8_t*>(&length), sizeof length}) &&
              socket.write_all({reinterpret_cast<const std::uint8_t*>(message.data()), length});
  const Image& image = reply.sheet.image;
  for (int c = 0; sent && c < image.channels(); ++c) sent = socket.write_all(image.plane(c));
  return sent;
}

}  // namespace

int serve(int argc, char** argv, const Answerer& answer,
          std::vector<std::filesystem::path> readable) {
  if (argc < 3 || std::string_view(argv[1]) != protocol_version) {
    fmt::print(stderr, "Only ribbon-printer-app {} can run this program.\n", RIBBON_VERSION);
    return other_version_status;
  }
  end_with_the_parent();
  readable.insert(readable.end(), argv + 3, argv + argc);
  const auto [memory_limit, seccomp, landlock] = confine(std::stoull(argv[2]) * mebibyte, readable);
  const Descriptor socket(STDIN_FILENO);
  if (!socket.write_all(Greeting{memory_limit, seccomp, landlock})) _exit(0);
  while (const std::optional<Request> request = next_request()) {
    allow_processor_time(request->processor_time);
    Reply reply = reply_to(*request, answer);
    if (!send_reply(socket, reply) || is_last(*request, reply)) break;
    reply = {};
    malloc_trim(0);
    if (!socket.write_all(std::array<std::uint8_t, 1>{})) break;
  }
  _exit(0);
}

Answerer picture_answerer(std::function<std::unique_ptr<document::Document>(const Subject&)> open) {
  return [open = std::move(open),
          opened = std::shared_ptr<document::Document>()](const Request& request) mutable {
    if (!opened) opened = open(request.subject);
    Reply reply{.pages = opened->page_count()};
    if (request.kind == Request::Kind::measure_page) {
      reply.shape = opened->page(request.page)->info();
    } else if (request.kind == Request::Kind::draw_page) {
      reply.sheet = imaging::compose_sheet(*opened->page(request.page), request.canvas,
                                           request.subject.ticket, {});
    }
    reply.message = opened->note();
    return reply;
  };
}

}  // namespace ribbon::renderer
