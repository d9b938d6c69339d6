// glibc 2.38 gave fmod and fmodf a new symbol version, which the linker prefers. A program linked on Debian 13 would
// then not start on Bookworm. The linker's --wrap sends the calls here, which name the oldest version.
#ifdef __aarch64__
#define FIRST_VERSION "GLIBC_2.17"
#else
#define FIRST_VERSION "GLIBC_2.2.5"
#endif

double first_fmod(double x, double y);
float first_fmodf(float x, float y);
__asm__(".symver first_fmod, fmod@" FIRST_VERSION);
__asm__(".symver first_fmodf, fmodf@" FIRST_VERSION);

double __wrap_fmod(double x, double y) { return first_fmod(x, y); }

float __wrap_fmodf(float x, float y) { return first_fmodf(x, y); }
