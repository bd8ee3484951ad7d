// Runs in the guest as `paced COUNT PER_SECOND`: writes numbered copies of the uhid event on standard input, which
// holds NN0000, to descriptor 3 by the clock. A real scanner neither takes the Pi's time nor waits for it, so this
// is C, at real-time priority.
#define _GNU_SOURCE
#include <err.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

static const long SECOND = 1000000000, USB_POLL = 1000000;

static long now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * SECOND + time.tv_nsec;
}

int main(int argc, char **argv) {
  char event[256];
  ssize_t length = read(0, event, sizeof event);
  char *code = length > 0 ? memmem(event, length, "NN0000", 6) : NULL;
  if (argc != 3 || !code) errx(2, "It takes a count, a rate, and an event on standard input.");
  if (sched_setscheduler(0, SCHED_FIFO, &(struct sched_param){.sched_priority = 3})) err(1, "priority");

  long count = atol(argv[1]), period = SECOND / atol(argv[2]), started = now(), sent = started;
  for (long number = 1; number <= count; number++) {
    long due = started + number * period;
    // One that has fallen behind catches up no faster than USB polls.
    if (due < sent + USB_POLL) due = sent + USB_POLL;
    clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &(struct timespec){due / SECOND, due % SECOND}, NULL);
    sent = now();
    for (long place = 5, rest = number; place > 1; place--, rest /= 10) code[place] = '0' + rest % 10;
    if (write(3, event, length) != length) err(1, "uhid");
  }
  printf("%ld reports at %.1f a second\n", count, (double)count * SECOND / (sent - started));
}
