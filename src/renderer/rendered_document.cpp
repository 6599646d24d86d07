#include "renderer/rendered_document.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "document/decoding.h"
#include "renderer/launch.h"

namespace ribbon::renderer {
namespace {

/// A paused renderer had to give up its memory.
struct Evicted : std::exception {};

Reply receive_reply(Child& child, const Patience& patience) {
  constexpr MessageLength longest = 16 * mebibyte;
  const auto garbled = [] { return ChildEnded(ChildEnded::Cause::crash, "a garbled reply"); };
  MessageLength length = 0;
  child.receive({reinterpret_cast<std::uint8_t*>(&length), sizeof length}, patience);
  if (length > longest) throw garbled();
  std::string message(length, '\0');
  child.receive({reinterpret_cast<std::uint8_t*>(message.data()), length}, patience);
  try {
    return decode_reply(message);
  } catch (const std::exception&) {
    throw garbled();
  }
}

/// Fresh memory is slow to touch, so that is done while the renderer draws.
Image room_for(const Canvas& canvas) {
  constexpr std::size_t smallest_page = 4096;
  Image image = Image::for_overwrite(canvas.size, canvas.channels);
  for (int c = 0; c < image.channels(); ++c) {
    const std::span<std::uint8_t> plane = image.plane(c);
    for (std::size_t at = 0; at < plane.size(); at += smallest_page) plane[at] = 0;
  }
  return image;
}

Reply round_trip(Child& child, const Request& request, const Patience& patience) {
  const std::string message = encode(request);
  const auto length = static_cast<MessageLength>(message.size());
  child.send({reinterpret_cast<const std::uint8_t*>(&length), sizeof length}, patience);
  child.send({reinterpret_cast<const std::uint8_t*>(message.data()), length}, patience);
  Image image = request.kind == Request::Kind::draw_page ? room_for(request.canvas) : Image();
  Reply reply = receive_reply(child, patience);
  if (reply.failure != Reply::Failure::none) return reply;
  // The work is done, so there is nothing to gain from a pause.
  for (int c = 0; c < image.channels(); ++c)
    child.receive(image.plane(c), {patience.deadline, patience.stop});
  reply.sheet.image = std::move(image);
  return reply;
}

/// Decoders quote from the file.
std::string one_line(std::string text) {
  text.resize(std::min<std::size_t>(text.size(), 1000));
  std::replace_if(text.begin(), text.end(), [](unsigned char c) { return c < ' '; }, ' ');
  return text;
}

void throw_if_failed(const Reply& reply) {
  switch (reply.failure) {
    case Reply::Failure::none:
      return;
    case Reply::Failure::password:
      throw document::PasswordError(one_line(reply.message));
    case Reply::Failure::option:
      throw OptionError(one_line(reply.message));
    case Reply::Failure::shortage:
      throw ShortageError(one_line(reply.message));
    case Reply::Failure::document:
      break;
  }
  throw DocumentError(one_line(reply.message));
}

}  // namespace

RenderedDocument::RenderedDocument(Subject subject, Priority priority, std::stop_token stop,
                                   Pool& pool)
    : subject_(std::move(subject)),
      format_(handling_of(subject_.format)),
      priority_(std::move(priority)),
      stop_(std::move(stop)),
      pool_(pool),
      memory_(pool.usual_memory()) {}

void RenderedDocument::check_codecs() { ask({Request::Kind::check_codecs, subject_}); }

int RenderedDocument::page_count() {
  return format_.one_page ? 1 : ask({Request::Kind::count_pages, subject_}).pages;
}

PictureInfo RenderedDocument::measure(int page) {
  return ask({Request::Kind::measure_page, subject_, page}).shape;
}

imaging::Sheet RenderedDocument::draw(int page, const Canvas& canvas, const Ticket& ticket) {
  Request request{Request::Kind::draw_page, subject_, page, canvas};
  request.subject.ticket = ticket;
  return ask(std::move(request)).sheet;
}

TextPage RenderedDocument::typeset(int page) {
  return ask({Request::Kind::typeset_page, subject_, page}).text;
}

Reply RenderedDocument::ask(Request request) {
  request.processor_time = std::chrono::ceil<std::chrono::seconds>(format_.program.processor_time *
                                                                   pool_.machine().slowness);
  Budget::Turn turn(pool_.budget(), priority_, format_.name);
  try {
    Reply reply = ask_until_answered(request, turn);
    throw_if_failed(reply);
    turn.excuse();
    if (!reply.message.empty()) note_ = one_line(reply.message);
    return reply;
  } catch (const Unavailable&) {
    turn.excuse();
    throw;
  } catch (const std::bad_alloc&) {
    throw ShortageError("There is no memory for the sheet just now.");
  }
}

Reply RenderedDocument::ask_until_answered(const Request& request, Budget::Turn& turn) {
  using Cause = ChildEnded::Cause;
  // To be killed or to crash once may be chance, or an upgrade that rewrote a library in place.
  std::set<Cause> seen;
  while (true) {
    turn.acquire(memory_, stop_);
    std::unique_ptr<Child> child = pool_.wake(this);
    const bool rested = child && files_of(request.subject) == readable_;
    if (!rested) {
      readable_ = files_of(request.subject);
      child = launch(format_.program, memory_, readable_, stop_).child;
    }
    try {
      return ask_child(std::move(child), request, turn);
    } catch (const Evicted&) {
      continue;
    } catch (const ChildEnded& ending) {
      if (ending.cause == Cause::memory) {
        if (rested) continue;  // Earlier pages may have filled it.
        if (memory_ == pool_.most_memory()) throw_for(ending, request);
        memory_ = pool_.most_memory();
      } else if (ending.cause == Cause::time || !seen.insert(ending.cause).second) {
        throw_for(ending, request);
      }
    }
  }
}

Reply RenderedDocument::ask_child(std::unique_ptr<Child> child, const Request& request,
                                  Budget::Turn& turn) {
  using std::chrono::steady_clock;
  // Longer than the processor time, so that a busy computer does not fail a good document.
  const auto elapsed = std::chrono::ceil<std::chrono::seconds>(request.processor_time * 4 /
                                                               pool_.machine().core_share);
  Patience patience{steady_clock::now() + elapsed, stop_};
  patience.meanwhile = [&, charged = child->processor_time(),
                        since = steady_clock::now()]() mutable {
    const auto used = std::max(child->processor_time(), charged);
    const auto now = steady_clock::now();
    if (!turn.charge(used - std::exchange(charged, used), now - std::exchange(since, now))) return;
    child->pause();
    const Canvas& canvas = request.canvas;
    const auto our_sheet =
        std::uint64_t{1} * canvas.size.width * canvas.size.height * canvas.channels;
    if (!turn.pause(child->private_memory() + our_sheet, stop_)) throw Evicted();
    child->resume();
    since = steady_clock::now();
    patience.deadline += since - now;
  };
  Reply reply = round_trip(*child, request, patience);
  if (is_last(request, reply)) return reply;
  std::uint8_t tidied = 0;
  child->receive({&tidied, 1}, {patience.deadline, stop_});
  pool_.rest(this, std::move(child));
  return reply;
}

void RenderedDocument::throw_for(const ChildEnded& ending, const Request& request) const {
  const std::string what =
      request.kind == Request::Kind::draw_page && !format_.one_page
          ? fmt::format("Page {} of the {} file", request.page + 1, format_.name)
          : fmt::format("The {} file", format_.name);
  switch (ending.cause) {
    case ChildEnded::Cause::memory:
      throw DocumentError(
          fmt::format("{} is too large for this computer: it needs more than {} MiB of memory. {}.",
                      what, memory_ / mebibyte, format_.advice));
    case ChildEnded::Cause::time:
      throw DocumentError(fmt::format("{} takes too long to draw. {}.", what, format_.advice));
    case ChildEnded::Cause::killed:
      throw Killed();
    case ChildEnded::Cause::missing_library:
    case ChildEnded::Cause::other_version:
      throw broken_installation(format_.program, ending.detail);
    case ChildEnded::Cause::crash:
      break;
  }
  throw document::damaged(format_.name, ending.detail);
}

std::optional<std::string> heic_decoder_fault(const std::stop_token& stop) {
  try {
    RenderedDocument({.format = "image/heic"}, Urgency::print, stop).check_codecs();
    return std::nullopt;
  } catch (const Interrupted&) {
    throw;
  } catch (const Error& error) {
    return error.what();
  }
}

}  // namespace ribbon::renderer
