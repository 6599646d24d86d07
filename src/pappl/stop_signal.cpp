#include "pappl/stop_signal.h"

#include <csignal>

#include "core/clock.h"

namespace ribbon::pappl {
namespace {

constexpr int wake_signal = SIGUSR1;

sigset_t stop_signals() {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGTERM);
  sigaddset(&signals, SIGINT);
  return signals;
}

}  // namespace

void StopSignal::reserve() {
  const sigset_t signals = stop_signals();
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(wake_signal, [](int) {});
}

StopSignal::StopSignal(pappl_system_t* system)
    : listener_([system, runner = pthread_self()](const std::stop_token& ended) {
        const sigset_t signals = stop_signals();
        int received = 0;
        sigwait(&signals, &received);
        papplSystemShutdown(system);
        while (real_clock().sleep(std::chrono::milliseconds(10), ended))
          pthread_kill(runner, wake_signal);
      }) {}

StopSignal::~StopSignal() { kill(getpid(), SIGTERM); }

}  // namespace ribbon::pappl
