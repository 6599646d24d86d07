// Preloaded by slow_disk.py. Each call that waits for the disk first sleeps for as many
// milliseconds as the file named by SLOW_DISK_DELAY_FILE holds at that moment.

#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

static long delay_in_milliseconds(void) {
  const char* const path = getenv("SLOW_DISK_DELAY_FILE");
  const int file = path == NULL ? -1 : open(path, O_RDONLY | O_CLOEXEC);
  if (file < 0) return 0;
  char text[16] = {0};
  const ssize_t size = read(file, text, sizeof text - 1);
  close(file);
  return size > 0 ? atol(text) : 0;
}

static int call_slowly(long call, int file) {
  const long delay = delay_in_milliseconds();
  struct timespec left = {delay / 1000, delay % 1000 * 1000000};
  while (delay > 0 && nanosleep(&left, &left) != 0 && errno == EINTR) continue;
  return (int)syscall(call, file);
}

int fsync(int file) { return call_slowly(SYS_fsync, file); }
int fdatasync(int file) { return call_slowly(SYS_fdatasync, file); }
int syncfs(int file) { return call_slowly(SYS_syncfs, file); }
