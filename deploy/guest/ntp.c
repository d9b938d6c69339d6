// A time server on loopback, which tells the guest's own time.
#include <arpa/inet.h>
#include <stdint.h>
#include <time.h>

// The 32-bit words of a packet, from RFC 5905. A time is two: its seconds since 1900, and a fraction of one.
enum { HEAD = 0, REFERENCE = 4, ORIGIN = 6, RECEIVED = 8, SENT = 10, WORDS = 12 };

static const uint32_t version_4_server_stratum_1 = 0x240106ec;
static const uint32_t seconds_before_1970 = 2208988800;

int main(void) {
  struct sockaddr_in address = {AF_INET, htons(123), {htonl(INADDR_LOOPBACK)}};
  socklen_t size = sizeof address;
  int server = socket(AF_INET, SOCK_DGRAM, 0);
  if (bind(server, (struct sockaddr *)&address, size) != 0) return 1;

  uint32_t request[WORDS];
  while (recvfrom(server, request, sizeof request, 0, (struct sockaddr *)&address, &size) == sizeof request) {
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    uint32_t reply[WORDS] = {[HEAD] = htonl(version_4_server_stratum_1), [ORIGIN] = request[SENT], request[SENT + 1]};
    reply[REFERENCE] = reply[RECEIVED] = reply[SENT] = htonl(now.tv_sec + seconds_before_1970);
    reply[RECEIVED + 1] = reply[SENT + 1] = htonl(((uint64_t)now.tv_nsec << 32) / 1000000000);
    sendto(server, reply, sizeof reply, 0, (struct sockaddr *)&address, size);
  }
  return 1;
}
