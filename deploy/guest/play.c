// SPDX-License-Identifier: MIT
// The headset behind the virtual dongle. Usage: play NODE
// Sends 128 reports a second from the file that /run/mood links to.
// Every mood's file has the same counters, so the link may change at any time.
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { REPORT_BYTES = 32, RATE_HZ = 128, NANOSECONDS = 1000000000 };

static int read_report(long sample, char *report)
{
  int mood = open("/run/mood", O_RDONLY);
  if (mood < 0) {
    return 0;
  }

  off_t at = sample * REPORT_BYTES % lseek(mood, 0, SEEK_END);
  ssize_t length = pread(mood, report, REPORT_BYTES, at);
  close(mood);

  // Zeros stand for a report that the radio lost.
  static const char lost[REPORT_BYTES];
  return length == REPORT_BYTES && memcmp(report, lost, REPORT_BYTES) != 0;
}

int main(int count, char **arguments)
{
  struct pollfd dongle = { .fd = count == 2 ? open(arguments[1], O_WRONLY | O_NONBLOCK) : -1, .events = POLLOUT };
  if (dongle.fd < 0) {
    perror("play NODE");
    return 1;
  }

  struct timespec due;
  clock_gettime(CLOCK_MONOTONIC, &due);
  for (long sample = 0;; sample++) {
    due.tv_nsec += NANOSECONDS / RATE_HZ;
    due.tv_sec += due.tv_nsec / NANOSECONDS;
    due.tv_nsec %= NANOSECONDS;
    clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &due, NULL);

    // While nobody reads the dongle, reports are lost, as on the air.
    char report[REPORT_BYTES];
    int can_send = read_report(sample, report) && poll(&dongle, 1, 1000 / RATE_HZ) == 1;
    if (can_send && write(dongle.fd, report, REPORT_BYTES) < 0) {
      perror("play");
    }
  }
}
