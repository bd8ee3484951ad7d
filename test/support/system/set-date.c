// When preloaded into a process, this shifts its date by the number of days that the file $DATE_OFFSET holds.
#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <unistd.h>

int gettimeofday(struct timeval *restrict time, void *restrict zone) {
  long days = 0, result = syscall(SYS_gettimeofday, time, zone);
  FILE *file = fopen(getenv("DATE_OFFSET"), "r");
  if (file && fscanf(file, "%ld", &days) == 1) time->tv_sec += days * 86400;
  if (file) fclose(file);
  return result;
}
