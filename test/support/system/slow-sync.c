// When preloaded into a process, this makes its disk slow. Every sync hangs for as long as the file $SYNC_GATE exists,
// and then takes another $SYNC_DELAY_MS.
#define _GNU_SOURCE
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

static void linger(void) {
  const char *gate = getenv("SYNC_GATE"), *delay = getenv("SYNC_DELAY_MS");
  while (gate && access(gate, F_OK) == 0) usleep(5000);
  if (delay) usleep(1000 * atoi(delay));
}

int fsync(int file) {
  linger();
  return syscall(SYS_fsync, file);
}

int fdatasync(int file) {
  linger();
  return syscall(SYS_fdatasync, file);
}
