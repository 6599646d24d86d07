#include "renderer/confinement.h"

#include <fcntl.h>
#include <malloc.h>
#include <pthread.h>
#include <sched.h>
#include <seccomp.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <ctime>
#include <fstream>

#include "core/handle.h"
#include "renderer/landlock.h"
#include "renderer/messages.h"

namespace ribbon::renderer {
namespace {

// These sanitizers map terabytes, bring their own allocator and write their reports to files.
#ifdef RIBBON_SANITIZED
constexpr bool sanitized = true;
#else
constexpr bool sanitized = false;
#endif

bool set_limit(decltype(RLIMIT_DATA) resource, rlim_t value, bool for_good) {
  rlimit limit{};
  getrlimit(resource, &limit);
  limit.rlim_cur = std::min(value, limit.rlim_max);
  if (for_good) limit.rlim_max = limit.rlim_cur;
  return setrlimit(resource, &limit) == 0;
}

/// A stack counts against the limit in full, and a codec starts a thread for each core.
void shrink_thread_stacks() {
  pthread_attr_t settings;
  pthread_attr_init(&settings);
  pthread_attr_setstacksize(&settings, 1 << 20);
  pthread_setattr_default_np(&settings);
  pthread_attr_destroy(&settings);
}

// libseccomp passes over the names that an architecture lacks.
// clang-format off
constexpr const char* harmless_calls[] = {
    // Descriptors that it has
    "read", "readv", "pread64", "write", "writev", "lseek", "_llseek", "close", "poll", "ppoll",
    "ppoll_time64", "getdents64", "fadvise64", "fadvise64_64", "arm_fadvise64_64",
    // Looking at files
    "stat", "stat64", "lstat", "lstat64", "fstat", "fstat64", "newfstatat", "fstatat64", "statx",
    "fstatfs", "fstatfs64", "access", "faccessat", "faccessat2", "readlink", "readlinkat", "getcwd",
    // Memory
    "brk", "mmap", "mmap2", "munmap", "mremap", "mprotect", "madvise",
    // Threads and signals
    "futex", "futex_time64", "set_robust_list", "rseq", "sched_yield", "sched_getaffinity", "exit",
    "exit_group", "rt_sigaction", "rt_sigprocmask", "rt_sigreturn", "sigreturn", "restart_syscall",
    // Asking about itself and the machine
    "getpid", "gettid", "getuid", "getuid32", "geteuid", "geteuid32", "getgid", "getgid32",
    "getegid", "getegid32", "ugetrlimit", "getrandom", "sysinfo", "uname", "time", "gettimeofday",
    "clock_gettime", "clock_gettime64", "clock_nanosleep", "clock_nanosleep_time64"};
// clang-format on

bool restrict_system_calls() {
  // Told that a call does not exist, the C library falls back on an older one, as for clone3.
  const Handle<void, seccomp_release> filter(seccomp_init(SCMP_ACT_ERRNO(ENOSYS)));
  if (!filter) return false;
  const auto allow = [&](const char* name, auto... conditions) {
    seccomp_rule_add(filter.get(), SCMP_ACT_ALLOW, seccomp_syscall_resolve_name(name),
                     sizeof...(conditions), conditions...);
  };
  const auto bits = [](unsigned argument, scmp_datum_t mask, scmp_datum_t value) {
    return scmp_arg_cmp{argument, SCMP_CMP_MASKED_EQ, mask, value};
  };
  constexpr scmp_datum_t whole = 0xFFFFFFFF;
  constexpr scmp_datum_t writing = O_ACCMODE | O_CREAT | O_TRUNC;
  for (const char* name : harmless_calls) allow(name);
  allow("open", bits(1, writing, O_RDONLY));
  allow("openat", bits(2, writing, O_RDONLY));
  allow("clone", bits(0, CLONE_THREAD, CLONE_THREAD));
  allow("tgkill", bits(0, whole, getpid()));
  allow("prlimit64", bits(0, whole, 0));
  for (const char* name : {"fcntl", "fcntl64"}) {
    for (const int command : {F_GETFD, F_SETFD, F_GETFL}) allow(name, bits(1, whole, command));
  }
  return seccomp_load(filter.get()) == 0;
}

}  // namespace

Protections confine(std::uint64_t memory_bytes,
                    const std::vector<std::filesystem::path>& readable) {
  std::ofstream("/proc/self/oom_score_adj") << 1000;
  set_limit(RLIMIT_CORE, 0, true);
  if (sanitized) return {};
  // A core handler ignores the limit, and would keep the guest's file and its password.
  prctl(PR_SET_DUMPABLE, 0);
  shrink_thread_stacks();
  // A large block gets its own mapping, which stops counting against the limit once it is freed.
  mallopt(M_MMAP_THRESHOLD, 1 << 20);
  Protections protections;
  protections.memory_limit = set_limit(RLIMIT_DATA, memory_bytes, true);
  // Landlock comes first, since the filter forbids its system calls.
  protections.landlock = restrict_reading_to(readable);
  protections.seccomp = restrict_system_calls();
  return protections;
}

bool confines_fully() { return !sanitized && prctl(PR_GET_SECCOMP) >= 0; }

void allow_processor_time(std::chrono::seconds time) {
  timespec used{};
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &used);
  set_limit(RLIMIT_CPU, used.tv_sec + 1 + time.count(), false);
}

}  // namespace ribbon::renderer

#ifndef RIBBON_SANITIZED
// Refused memory, one decoder crashes, another calls the file damaged, and Poppler leaves out a
// picture and reports success. So the first refusal ends the process, with a status that says why.
// NOLINTBEGIN(bugprone-reserved-identifier,readability-*,cert-dcl37-c,cert-dcl51-cpp)
extern "C" {

void* __libc_malloc(std::size_t);
void* __libc_calloc(std::size_t, std::size_t);
void* __libc_realloc(void*, std::size_t);
void* __libc_memalign(std::size_t, std::size_t);

static void* granted_or_exit(void* memory, std::size_t size) {
  if (memory == nullptr && size > 0) _exit(ribbon::renderer::out_of_memory_status);
  return memory;
}

// Touching a decoded picture's memory in small pages takes longer than scaling it. So a large block
// asks for huge pages, which the kernel is free to refuse.
void* malloc(std::size_t size) noexcept {
  constexpr std::size_t huge_page = 2 << 20;
  if (size < huge_page) return granted_or_exit(__libc_malloc(size), size);
  void* const block = granted_or_exit(__libc_memalign(huge_page, size), size);
  madvise(block, size, MADV_HUGEPAGE);
  return block;
}
void* calloc(std::size_t count, std::size_t size) noexcept {
  return granted_or_exit(__libc_calloc(count, size), size);
}
void* realloc(void* old, std::size_t size) noexcept {
  return granted_or_exit(__libc_realloc(old, size), size);
}
void* memalign(std::size_t alignment, std::size_t size) noexcept {
  return granted_or_exit(__libc_memalign(alignment, size), size);
}
void* aligned_alloc(std::size_t alignment, std::size_t size) noexcept {
  return memalign(alignment, size);
}
int posix_memalign(void** memory, std::size_t alignment, std::size_t size) noexcept {
  *memory = memalign(alignment, size);
  return 0;
}
}
// NOLINTEND(bugprone-reserved-identifier,readability-*,cert-dcl37-c,cert-dcl51-cpp)
#endif
