// SPDX-License-Identifier: MIT
// Usage: freeze THREAD_ID
// Stops that one thread until its process dies.
// A signal would stop them all, which even a bare timer would show the watchdog.
#include <stdio.h>
#include <stdlib.h>
#include <sys/ptrace.h>
#include <sys/wait.h>

int main(int count, char **arguments)
{
  pid_t thread = count == 2 ? atoi(arguments[1]) : 0;
  if (ptrace(PTRACE_SEIZE, thread, 0, 0) < 0 || ptrace(PTRACE_INTERRUPT, thread, 0, 0) < 0) {
    perror("freeze THREAD_ID");
    return 1;
  }

  int status;
  while (waitpid(thread, &status, __WALL) == thread && WIFSTOPPED(status)) {
  }

  return 0;
}
