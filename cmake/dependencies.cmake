# What the library links to. The installed package reads this file too.
find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(ORIGAMI_DEPS REQUIRED IMPORTED_TARGET libsodium gmp jansson)
