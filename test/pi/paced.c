// Runs in the guest as `paced COUNT PER_SECOND`. It reads a uhid event that holds the code NN0000 from standard input,
// and writes copies with NN0001, NN0002 and so on to descriptor 3 at that rate. A real scanner neither uses the Pi's
// CPU nor waits for it, so this is written in C and runs at real-time priority.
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
    // If the sender has fallen behind, it catches up no faster than USB could deliver the reports.
    if (due < sent + USB_POLL) due = sent + USB_POLL;
    clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &(struct timespec){due / SECOND, due % SECOND}, NULL);
    sent = now();
    for (long digit = 5, rest = number; digit > 1; digit--, rest /= 10) code[digit] = '0' + rest % 10;
    if (write(3, event, length) != length) err(1, "uhid");
  }
  printf("%ld reports at %.1f a second\n", count, (double)count * SECOND / (sent - started));
}
