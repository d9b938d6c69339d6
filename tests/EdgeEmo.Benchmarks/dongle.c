// SPDX-License-Identifier: MIT
// Shows an unchanged program a dongle whose node is the named pipe in DONGLE_NODE, and whose serial is DONGLE_SERIAL.
// It stands in for libudev, and for the two calls of libc in which a pipe differs from hidraw.
#include <errno.h>
#include <linux/hidraw.h>
#include <linux/ioctl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { REPORT_BYTES = 32 };

// An input report of 32 bytes, by which the EEG's interface is known.
static const unsigned char descriptor[] = { 0x06, 0xff, 0xff, 0x09, 0x02, 0xa1, 0x00, 0x09, 0x03, 0x75,
                                            0x08, 0x95, 0x20, 0x15, 0x81, 0x25, 0x7f, 0x81, 0x02, 0xc0 };
static char anything;
static int node = -1;

// The node is known by the first request of hidraw's that is made on it.
int ioctl(int file, unsigned long request, void *argument)
{
  if (_IOC_TYPE(request) != 'H') {
    return (int)syscall(SYS_ioctl, file, request, argument);
  }

  node = file;
  if ((unsigned)request == HIDIOCGRDESCSIZE) {
    *(int *)argument = sizeof descriptor;
  } else if ((unsigned)request == HIDIOCGRDESC) {
    memcpy(((struct hidraw_report_descriptor *)argument)->value, descriptor, sizeof descriptor);
  } else {
    errno = EPIPE;
    return -1;
  }

  return 0;
}

// hidraw gives one report for each read, however large the buffer is.
ssize_t read(int file, void *buffer, size_t length)
{
  return syscall(SYS_read, file, buffer, file == node && length > REPORT_BYTES ? REPORT_BYTES : length);
}

const char *udev_device_get_sysattr_value(void *device, const char *name)
{
  const char *values[][2] = {
    { "idVendor", "1234" },          { "idProduct", "ed02" },     { "bcdDevice", "0001" },
    { "product", "Receiver Dongle" }, { "manufacturer", "Emotiv" }, { "serial", getenv("DONGLE_SERIAL") },
  };
  for (size_t i = 0; i < sizeof values / sizeof *values; i++) {
    if (strcmp(name, values[i][0]) == 0) {
      return values[i][1];
    }
  }

  return NULL;
}

const char *udev_device_get_devnode(void) { return getenv("DONGLE_NODE"); }
const char *udev_list_entry_get_name(void) { return "/sys/devices/dongle/hidraw/hidraw0"; }
int udev_device_get_is_initialized(void) { return 1; }

// Nothing is ever plugged in or out.
int udev_monitor_get_fd(void)
{
  int ends[2];
  return pipe(ends) == 0 ? ends[0] : -1;
}

#define GIVES_AN_OBJECT(name) void *name(void) { return &anything; }
#define GIVES_ZERO(name) long name(void) { return 0; }

GIVES_AN_OBJECT(udev_new)
GIVES_AN_OBJECT(udev_enumerate_new)
GIVES_AN_OBJECT(udev_enumerate_get_list_entry)
GIVES_AN_OBJECT(udev_device_new_from_syspath)
GIVES_AN_OBJECT(udev_device_get_parent_with_subsystem_devtype)
GIVES_AN_OBJECT(udev_monitor_new_from_netlink)
GIVES_ZERO(udev_enumerate_add_match_subsystem)
GIVES_ZERO(udev_enumerate_scan_devices)
GIVES_ZERO(udev_list_entry_get_next)
GIVES_ZERO(udev_monitor_filter_add_match_subsystem_devtype)
GIVES_ZERO(udev_monitor_enable_receiving)
GIVES_ZERO(udev_device_get_parent)
GIVES_ZERO(udev_unref)
GIVES_ZERO(udev_enumerate_unref)
GIVES_ZERO(udev_device_unref)
GIVES_ZERO(udev_monitor_unref)
