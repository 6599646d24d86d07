#include "document/child.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <system_error>

#include "core/error.h"

namespace ribbon::document {
namespace {

[[noreturn]] void throw_cannot_start() {
  const std::string cause = std::generic_category().message(errno);
  throw Error(fmt::format("Cannot start a decoder: {}. Try again later.", cause));
}

struct Pipe {
  Pipe() {
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) throw_cannot_start();
    reader = Descriptor(ends[0]);
    writer = Descriptor(ends[1]);
  }
  Descriptor reader, writer;
};

std::vector<char*> null_terminated(const std::vector<std::string>& strings) {
  std::vector<char*> pointers(strings.size() + 1);
  std::transform(strings.begin(), strings.end(), pointers.begin(),
                 [](const std::string& text) { return const_cast<char*>(text.c_str()); });
  return pointers;
}

/// Messages and numbers in the C locale, and what Fontconfig needs to find fonts and its cache.
std::vector<std::string> child_environment() {
  std::vector<std::string> environment{"LC_ALL=C"};
  for (const char* name : {"HOME", "XDG_CACHE_HOME", "FONTCONFIG_FILE", "FONTCONFIG_PATH"}) {
    if (const char* value = std::getenv(name)) {
      environment.push_back(fmt::format("{}={}", name, value));
    }
  }
  return environment;
}

void lower_limit(decltype(RLIMIT_AS) resource, rlim_t soft, rlim_t hard) {
  rlimit limit{};
  getrlimit(resource, &limit);
  limit = {std::min(soft, limit.rlim_max), std::min(hard, limit.rlim_max)};
  setrlimit(resource, &limit);
}

/// Runs between fork and exec, where another thread may have held any lock: system calls only.
/// posix_spawn can set neither limits nor the signal for the parent's death.
[[noreturn]] void become(char* const* arguments, char* const* environment, int output, int errors,
                         const ChildLimits& limits, pid_t parent) {
  constexpr int cannot_run = 127;
  if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent) _exit(cannot_run);

  // Each is first moved clear of 0 to 2, where it lies if the server was started with those closed.
  const std::array<int, 3> standard{fcntl(::open("/dev/null", O_RDONLY), F_DUPFD, 3),
                                    fcntl(output, F_DUPFD, 3), fcntl(errors, F_DUPFD, 3)};
  for (int fd = 0; fd < 3; ++fd) {
    if (dup2(standard[fd], fd) < 0) _exit(cannot_run);
  }
  closefrom(3);

  const rlim_t memory = rlim_t{limits.memory_mebibytes} << 20;
  const auto seconds = static_cast<rlim_t>(limits.processor_time.count());
  lower_limit(RLIMIT_AS, memory, memory);
  lower_limit(RLIMIT_CPU, seconds, seconds + 1);
  lower_limit(RLIMIT_CORE, 0, 0);

  for (int number = 1; number < NSIG; ++number) signal(number, SIG_DFL);
  // A Ctrl-C meant for the server must not look like a decoder that crashed on its document. Nor
  // must the SIGTERM that every process gets when the computer shuts down.
  setpgid(0, 0);
  signal(SIGTERM, SIG_IGN);
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
  execve(arguments[0], arguments, environment);
  _exit(cannot_run);
}

DocumentError too_slow(const std::string& subject) {
  return DocumentError{
      fmt::format("{} takes too long to draw. Simplify it, or send it as a JPEG.", subject)};
}

}  // namespace

std::optional<std::filesystem::path> find_program(const std::string& name) {
  const char* variable = std::getenv("PATH");
  std::string_view rest = variable != nullptr ? variable : "/usr/local/bin:/usr/bin";
  while (!rest.empty()) {
    const std::string_view folder = rest.substr(0, rest.find(':'));
    std::filesystem::path path = std::filesystem::path(folder) / name;
    if (path.is_absolute() && access(path.c_str(), X_OK) == 0) return path;
    rest.remove_prefix(std::min(rest.size(), folder.size() + 1));
  }
  return std::nullopt;
}

Child::Child(const std::vector<std::string>& command, std::string subject,
             const ChildLimits& limits, std::stop_token stop)
    : subject_(std::move(subject)),
      limits_(limits),
      stop_(std::move(stop)),
      deadline_(std::chrono::steady_clock::now() + limits.elapsed_time),
      buffer_(64 * 1024) {
  const std::vector<std::string> variables = child_environment();
  const std::vector<char*> environment = null_terminated(variables);
  const std::vector<char*> arguments = null_terminated(command);
  Pipe output;
  Pipe errors;
  const pid_t parent = getpid();

  // None of the server's signal handlers may run in the child.
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  pid_ = fork();
  if (pid_ == 0) {
    become(arguments.data(), environment.data(), output.writer.get(), errors.writer.get(), limits_,
           parent);
  }
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  if (pid_ < 0) throw_cannot_start();
  output_ = std::move(output.reader);
  errors_ = std::move(errors.reader);
}

Child::~Child() {
  if (pid_ < 0) return;
  kill(pid_, SIGKILL);
  while (waitpid(pid_, nullptr, 0) < 0 && errno == EINTR) {
  }
}

bool Child::fill(std::span<std::uint8_t> into) {
  while (!into.empty()) {
    if (ready_.empty() && !refill()) return false;
    const std::size_t count = std::min(into.size(), ready_.size());
    std::copy_n(ready_.begin(), count, into.begin());
    ready_ = ready_.subspan(count);
    into = into.subspan(count);
  }
  return true;
}

std::optional<std::string> Child::line() {
  std::string text;
  for (std::uint8_t byte = 0; fill({&byte, 1});) {
    if (byte == '\n') return text;
    if (text.size() < 1000) text += static_cast<char>(byte);
  }
  return std::nullopt;
}

bool Child::finish() {
  while (refill()) {
  }
  while (pid_ >= 0) {
    const pid_t ended = waitpid(pid_, &status_, WNOHANG);
    // ECHILD: SIGCHLD is ignored, so there is no status and the output must speak for itself.
    if (ended == pid_ || (ended < 0 && errno == ECHILD)) {
      pid_ = -1;
    } else {
      check_stop_and_time();
      poll(nullptr, 0, 1);
    }
  }
  if (WIFSIGNALED(status_) && WTERMSIG(status_) == SIGXCPU) throw too_slow(subject_);
  // Poppler may leave out a picture that it has no memory for, and still report success.
  if (out_of_memory_) {
    throw DocumentError(
        fmt::format("{} needs more than {} MiB of memory. Simplify it, or send it as a JPEG.",
                    subject_, limits_.memory_mebibytes));
  }
  return status_ == 0;
}

std::string Child::complaint() const {
  if (WIFSIGNALED(status_)) return fmt::format("the decoder died of signal {}", WTERMSIG(status_));
  std::string text = error_text_.substr(0, error_text_.find_last_not_of('\n') + 1);
  text = text.substr(text.rfind('\n') + 1, 160);
  std::replace_if(
      text.begin(), text.end(), [](unsigned char c) { return c < ' ' || c > '~'; }, '?');
  return text.empty() ? fmt::format("the decoder ended with status {}", WEXITSTATUS(status_))
                      : text;
}

void Child::check_stop_and_time() const {
  if (stop_.stop_requested()) throw Interrupted();
  if (std::chrono::steady_clock::now() > deadline_) throw too_slow(subject_);
}

bool Child::refill() {
  constexpr int stop_check_milliseconds = 50;
  while (output_ || errors_) {
    check_stop_and_time();
    std::array<pollfd, 2> pipes{{{output_.get(), POLLIN}, {errors_.get(), POLLIN}}};
    if (poll(pipes.data(), pipes.size(), stop_check_milliseconds) <= 0) continue;
    if (pipes[1].revents != 0) read_errors();
    if (pipes[0].revents == 0) continue;
    const ssize_t count = ::read(output_.get(), buffer_.data(), buffer_.size());
    if (count > 0) {
      ready_ = ByteView(buffer_).first(count);
      return true;
    }
    if (count == 0 || errno != EINTR) output_ = Descriptor();
  }
  return false;
}

void Child::read_errors() {
  std::array<char, 4096> text{};
  const ssize_t count = ::read(errors_.get(), text.data(), text.size());
  if (count <= 0) {
    if (count == 0 || errno != EINTR) errors_ = Descriptor();
    return;
  }
  if (error_text_.size() > text.size()) error_text_.erase(0, error_text_.size() - text.size());
  error_text_.append(text.data(), count);
  for (const char* sign : {"Out of memory", "std::bad_alloc"}) {
    if (error_text_.find(sign) != std::string::npos) out_of_memory_ = true;
  }
}

}  // namespace ribbon::document
