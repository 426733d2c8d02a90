# What the library links. The installed package reads this file too.
find_package(PkgConfig REQUIRED)
pkg_check_modules(SUNZI_GMP REQUIRED QUIET IMPORTED_TARGET GLOBAL gmpxx gmp)
pkg_check_modules(SUNZI_HWY REQUIRED QUIET IMPORTED_TARGET GLOBAL libhwy>=1.0.3)
pkg_check_modules(SUNZI_ZIP REQUIRED QUIET IMPORTED_TARGET GLOBAL libzip expat)
find_package(fmt 9 REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(ZLIB REQUIRED)
