# A toolchain file: builds for aarch64 against the libraries under $ORIGAMI_SYSROOT, and runs the
# tests under qemu. tools/aarch64.sh fills that folder.
set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR aarch64)
set(CMAKE_C_COMPILER aarch64-linux-gnu-gcc)
set(CMAKE_CROSSCOMPILING_EMULATOR qemu-aarch64 -L $ENV{ORIGAMI_SYSROOT})
set(ENV{PKG_CONFIG_SYSROOT_DIR} $ENV{ORIGAMI_SYSROOT})
set(ENV{PKG_CONFIG_LIBDIR} $ENV{ORIGAMI_SYSROOT}/usr/lib/aarch64-linux-gnu/pkgconfig)
set(CMAKE_C_FLAGS_INIT "-isystem $ENV{ORIGAMI_SYSROOT}/usr/include/aarch64-linux-gnu")
set(CMAKE_EXE_LINKER_FLAGS_INIT "-Wl,-rpath-link,$ENV{ORIGAMI_SYSROOT}/usr/lib/aarch64-linux-gnu")
set(CMAKE_SKIP_RPATH ON)
