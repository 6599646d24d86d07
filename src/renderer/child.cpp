#include "renderer/child.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <ctime>
#include <fstream>
#include <system_error>

#include "core/error.h"
#include "core/handle.h"
#include "renderer/messages.h"
#include "renderer/unavailable.h"

namespace ribbon::renderer {
namespace {

[[noreturn]] void throw_shortage(int error) {
  throw ShortageError(
      fmt::format("Cannot start a renderer: {}.", std::generic_category().message(error)));
}

/// Its ends lie clear of 0 to 2, which are free if the server was started with those closed.
std::array<Descriptor, 2> socket_pair() {
  std::array<int, 2> made{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, made.data()) != 0) throw_shortage(errno);
  std::array<Descriptor, 2> ends{Descriptor(made[0]), Descriptor(made[1])};
  for (Descriptor& end : ends) {
    if (end.get() <= STDERR_FILENO) end = Descriptor(fcntl(end.get(), F_DUPFD_CLOEXEC, 3));
    if (!end) throw_shortage(errno);
  }
  return ends;
}

std::vector<char*> null_terminated(const std::vector<std::string>& strings) {
  std::vector<char*> pointers(strings.size() + 1);
  std::transform(strings.begin(), strings.end(), pointers.begin(),
                 [](const std::string& text) { return const_cast<char*>(text.c_str()); });
  return pointers;
}

/// The C locale, and what the loader, Fontconfig, an emulator and the sanitizers go by.
std::vector<std::string> child_environment() {
  std::vector<std::string> environment{"LC_ALL=C"};
  for (const char* name :
       {"LD_LIBRARY_PATH", "HOME", "XDG_CACHE_HOME", "FONTCONFIG_FILE", "FONTCONFIG_PATH",
        "QEMU_LD_PREFIX", "ASAN_OPTIONS", "LSAN_OPTIONS", "TSAN_OPTIONS", "UBSAN_OPTIONS"}) {
    if (const char* value = std::getenv(name)) {
      environment.push_back(fmt::format("{}={}", name, value));
    }
  }
  return environment;
}

/// Returns 0 or an errno. Unlike fork(), this needs no room for a copy of the server.
int spawn(pid_t& pid, const std::vector<std::string>& command, int input, int errors) {
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  const Handle<posix_spawn_file_actions_t, posix_spawn_file_actions_destroy> files_owner(&files);
  if (posix_spawn_file_actions_adddup2(&files, input, STDIN_FILENO) != 0 ||
      posix_spawn_file_actions_adddup2(&files, errors, STDOUT_FILENO) != 0 ||
      posix_spawn_file_actions_adddup2(&files, errors, STDERR_FILENO) != 0 ||
      posix_spawn_file_actions_addclosefrom_np(&files, 3) != 0) {
    return ENOMEM;
  }

  // A Ctrl-C meant for the server must not look like a renderer that crashed on its document. Nor
  // must the SIGTERM that every process gets when the computer shuts down.
  posix_spawnattr_t settings;
  posix_spawnattr_init(&settings);
  const Handle<posix_spawnattr_t, posix_spawnattr_destroy> settings_owner(&settings);
  sigset_t signals;
  sigfillset(&signals);
  posix_spawnattr_setsigdefault(&settings, &signals);
  sigemptyset(&signals);
  sigaddset(&signals, SIGTERM);
  posix_spawnattr_setsigmask(&settings, &signals);
  posix_spawnattr_setflags(&settings,
                           POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETSIGMASK);

  const std::vector<std::string> environment = child_environment();
  return posix_spawn(&pid, command.front().c_str(), &files, &settings,
                     null_terminated(command).data(), null_terminated(environment).data());
}

void check_patience(const Patience& patience) {
  if (patience.stop.stop_requested()) throw Interrupted();
  if (std::chrono::steady_clock::now() > patience.deadline)
    throw ChildEnded(ChildEnded::Cause::time, {});
}

ChildEnded::Cause cause_of(int status) {
  using Cause = ChildEnded::Cause;
  constexpr int loader_failed = 127;
  if (WIFSIGNALED(status)) {
    // The kernel sends this when memory runs out, whoever has taken it.
    if (WTERMSIG(status) == SIGKILL) return Cause::killed;
    return WTERMSIG(status) == SIGXCPU ? Cause::time : Cause::crash;
  }
  switch (WEXITSTATUS(status)) {
    case out_of_memory_status:
      return Cause::memory;
    case other_version_status:
      return Cause::other_version;
    case loader_failed:
      return Cause::missing_library;
    default:
      return Cause::crash;
  }
}

std::string last_words(int status, const std::string& errors) {
  if (WIFSIGNALED(status)) return fmt::format("the decoder died of signal {}", WTERMSIG(status));
  std::string line = errors.substr(0, errors.find_last_not_of('\n') + 1);
  line = line.substr(line.rfind('\n') + 1, 240);
  std::replace_if(
      line.begin(), line.end(), [](unsigned char c) { return c < ' ' || c > '~'; }, '?');
  return line.empty() ? fmt::format("the decoder ended with status {}", WEXITSTATUS(status)) : line;
}

}  // namespace

Child::Child(const std::vector<std::string>& command) {
  auto [ours, theirs] = socket_pair();
  auto [errors, their_errors] = socket_pair();
  const int error = spawn(pid_, command, theirs.get(), their_errors.get());
  if (error == EAGAIN || error == ENOMEM || error == EMFILE || error == ENFILE)
    throw_shortage(error);
  if (error != 0) {
    throw Unavailable(fmt::format("Cannot run {}: {}. Reinstall ribbon-printer-app.",
                                  command.front(), std::generic_category().message(error)));
  }
  socket_ = std::move(ours);
  errors_ = std::move(errors);
}

Child::~Child() {
  if (pid_ < 0) return;
  kill(pid_, SIGKILL);
  while (waitpid(pid_, nullptr, 0) < 0 && errno == EINTR) {
  }
}

void Child::send(ByteView bytes, const Patience& patience) {
  while (!bytes.empty()) {
    wait_for(POLLOUT, patience);
    const ssize_t count =
        ::send(socket_.get(), bytes.data(), bytes.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
    if (count < 0 && errno != EAGAIN) throw_ending(patience);
    if (count > 0) bytes = bytes.subspan(count);
  }
}

void Child::receive(std::span<std::uint8_t> into, const Patience& patience) {
  while (!into.empty()) {
    wait_for(POLLIN, patience);
    const ssize_t count = recv(socket_.get(), into.data(), into.size(), MSG_DONTWAIT);
    if (count == 0 || (count < 0 && errno != EAGAIN)) throw_ending(patience);
    if (count > 0) into = into.subspan(count);
  }
}

// Should this process die meanwhile, the kernel hangs up on the child's orphaned process group.
void Child::pause() const {
  if (pid_ > 0) kill(pid_, SIGSTOP);
}

void Child::resume() const {
  if (pid_ > 0) kill(pid_, SIGCONT);
}

std::chrono::nanoseconds Child::processor_time() const {
  clockid_t clock{};
  timespec used{};
  if (pid_ > 0 && clock_getcpuclockid(pid_, &clock) == 0) clock_gettime(clock, &used);
  return std::chrono::seconds(used.tv_sec) + std::chrono::nanoseconds(used.tv_nsec);
}

std::uint64_t Child::private_memory() const {
  std::uint64_t mapped = 0;
  std::uint64_t resident = 0;
  std::uint64_t shared = 0;
  std::ifstream(fmt::format("/proc/{}/statm", pid_)) >> mapped >> resident >> shared;
  return (resident - shared) * sysconf(_SC_PAGESIZE);
}

void Child::wait_for(short event, const Patience& patience) {
  constexpr int stop_check_milliseconds = 50;
  std::array<pollfd, 2> ends{};
  while (ends[0].revents == 0) {
    check_patience(patience);
    ends = {{{socket_.get(), event}, {errors_.get(), POLLIN}}};
    poll(ends.data(), ends.size(), stop_check_milliseconds);
    if (ends[1].revents != 0) read_errors();
    if (ends[0].revents == 0 && patience.meanwhile) patience.meanwhile();
  }
}

bool Child::read_errors() {
  std::array<char, 4096> text{};
  const ssize_t count = recv(errors_.get(), text.data(), text.size(), MSG_DONTWAIT);
  if (count == 0) errors_ = Descriptor();
  if (count <= 0) return false;
  if (error_text_.size() > text.size()) error_text_.erase(0, error_text_.size() - text.size());
  error_text_.append(text.data(), count);
  return true;
}

void Child::throw_ending(const Patience& patience) {
  int status = 0;
  // It fails at once if SIGCHLD is ignored, and then there is no status.
  while (waitpid(pid_, &status, WNOHANG) == 0) {
    check_patience(patience);
    if (!read_errors()) poll(nullptr, 0, 1);
  }
  pid_ = -1;
  while (read_errors()) {
  }
  throw ChildEnded(cause_of(status), last_words(status, error_text_));
}

}  // namespace ribbon::renderer
