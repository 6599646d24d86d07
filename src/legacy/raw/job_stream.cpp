#include "legacy/raw/job_stream.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/error.h"
#include "core/pjl.h"
#include "legacy/raw/mapped_file.h"
#include "legacy/untyped_data.h"
#include "print/formats.h"
#include "print/ticket.h"

namespace ribbon::legacy {
namespace {

/// Any web page can have a browser connect here, and port scanners try every protocol they know.
void refuse_other_protocols(std::string_view head) {
  constexpr std::pair<std::string_view, std::string_view> greetings[] = {
      {"GET /", "a web request"},  {"HEAD /", "a web request"},    {"OPTIONS /", "a web request"},
      {"POST /", "a web request"}, {"\x16\x03", "a TLS greeting"}, {"SSH-2.0-", "an SSH greeting"},
  };
  for (const auto& [start, what] : greetings) {
    if (head.starts_with(start)) throw Error(fmt::format("It is {}.", what));
  }
}

/// Such data owes nothing to what came before it on the connection.
bool starts_afresh(std::string_view data) {
  return data.starts_with("\033@") || pjl_size(data) > 0 ||
         is_page_format(data.substr(0, head_size));
}

std::string_view after_form_feed(std::string_view data) {
  const std::size_t first = data.find_first_not_of("\r\n");
  return first != data.npos && data[first] == '\f' ? data.substr(first + 1) : data;
}

}  // namespace

// No password can come this way, and a page in the owner's browser could, so all are guests.
JobStream::JobStream(const PatientIntake& intake, const access::Peer& peer)
    : intake_(intake), request_{.sender = access::sender_of(peer, "raw-port"), .guest = true} {}

void JobStream::append(std::string_view bytes, const std::stop_token& stop) {
  if (carry_ && is_between_jobs()) {
    if (const std::string_view rest = after_form_feed(bytes);
        carry_->fed_out && rest.size() < bytes.size()) {
      clear();
      carry_->fed_out = false;
      bytes = rest;
    }
    if (starts_afresh(bytes)) {
      clear();
      // Once a stream has been raw, a reset must not let it pass for text with a few codes.
      carry_ = Carry{.raw = carry_->raw && bytes.starts_with("\033@")};
    }
  }
  if (bytes.empty()) return;
  head_ += bytes.substr(0, head_size - head_.size());
  if (!carry_) refuse_other_protocols(head_);
  size_ += bytes.size();
  if (upload_) return upload_->append(bytes_of(bytes));

  options_ = intake_.admit(request_, stop).options;
  std::string start = carry_ ? std::string(carry_->settings.begin(), carry_->settings.end()) : "";
  upload_ = intake_.spool(start += bytes, stop);
}

bool JobStream::is_between_jobs() const {
  return size_ == 0 ||
         (carry_ && size_ == head_.size() && !uses_paper(head_, model(), carry_->raw));
}

void JobStream::submit_finished_forms(const std::stop_token& stop) {
  const std::optional<bool> raw = is_between_jobs() ? std::nullopt : is_raw();
  if (!raw) return;
  const MappedFile file(upload_->path());
  const std::string_view content = file.content();
  auto [end, carry] = last_form_end(content, *raw);
  if (end == 0) return;
  const std::string_view rest = content.substr(end);
  if (!rest.empty()) {
    upload_.reset();
    upload_ = intake_.spool(content.substr(0, end), stop);
    const auto own = static_cast<std::size_t>(size_);
    head_.resize(std::min(head_.size(), own - std::min(own, rest.size())));
  }
  submit({}, stop);
  carry_ = std::move(carry);
  append(rest, stop);
}

void JobStream::submit_after_silence(const std::string& note, const std::stop_token& stop) {
  if (is_between_jobs()) return;
  Carry carry;
  if (const std::optional<bool> raw = is_raw()) {
    carry = last_form_end(std::string(MappedFile(upload_->path()).content()) + '\f', *raw).second;
    carry.fed_out = !carry.raw;
  }
  submit(note, stop);
  carry_ = std::move(carry);
}

void JobStream::finish(const std::stop_token& stop) {
  if (!is_between_jobs()) submit({}, stop);
}

std::string_view JobStream::label() const {
  return carry_ && carry_->raw ? print::raw_format : label_for(head_, model());
}

std::optional<bool> JobStream::is_raw() const {
  constexpr std::uint64_t largest_to_search = 8 * mebibyte;
  if (size_ > largest_to_search) return std::nullopt;
  try {
    const std::string format = print::detect_format(model(), upload_->path(), label(), options_);
    if (format == print::raw_format || print::is_text(format)) return format == print::raw_format;
  } catch (const DocumentError&) {
    return std::nullopt;  // It may make sense when more has come. If not, the queue refuses it.
  }
  return std::nullopt;
}

std::pair<std::size_t, JobStream::Carry> JobStream::last_form_end(std::string_view content,
                                                                  bool raw) const {
  const Driver& driver = intake_.queue().driver();
  const Ticket ticket = print::make_ticket(driver, options_, intake_.context().state_directory);
  FinishedForms forms = driver.finished_forms(bytes_of(content), raw, ticket);
  // A lone form feed goes as a raw job, which says nothing of the text that follows it.
  const bool stays_raw =
      raw && ((carry_ && carry_->raw) || label_for(head_, model()) != print::raw_format);
  const bool by_line_feeds = forms.size > 0 && content[forms.size - 1] != '\f';
  return {forms.size, Carry{std::move(forms.settings), stays_raw, !raw && by_line_feeds}};
}

void JobStream::submit(const std::string& note, const std::stop_token& stop) {
  queue::JobRequest request = request_;
  const std::string line = first_line(head_, model(), options_);
  request.name = request.sender.address + (line.empty() ? "" : ": " + line);
  request.note = note;
  intake_.submit(intake_.admit(request, stop), std::move(upload_), label(), stop);
  clear();
}

void JobStream::clear() {
  upload_.reset();
  size_ = 0;
  head_.clear();
}

}  // namespace ribbon::legacy
