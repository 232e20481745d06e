# Sourced by scripts/release: prints the licence notices of all that a package's files have linked
# in. Each is read from the copy that the build used.
# shellcheck shell=bash disable=SC2154 # scripts/cross.sh sets the variables

# notice TITLE FILE...
notice() {
  printf '\n======== %s ========\n\n' "$1"
  cat "${@:2}"
}

# opening_notice TITLE SOURCE: the comments before the source's first directive.
opening_notice() {
  local text
  text=$(sed '/^#/,$d' "$2")
  [[ $text == *Copyright* ]] || {
    echo "$2 does not start with its notice" >&2
    return 1
  }
  notice "$1" - <<<"$text"
}

# common_notices BUILD
common_notices() {
  echo "The programs and libraries in this package contain the following work of others."
  notice xxHash "$1/copyright"
  set_up_libraries
  notice Boost "$cross/boost/LICENSE_1_0.txt"
}

# glibc_version LIBC_PACKAGE: of its source. A package for cross-compiling has a version of its own.
glibc_version() {
  dpkg-query -W -f '${source:Package} (= ${source:Version}), ${Built-Using}\n' "$1" |
    grep -oPm 1 '\bglibc \(= \K[^)]+'
}

# linux_notices BUILD LIBC_PACKAGE
linux_notices() {
  local licences=/usr/share/common-licenses glibc
  glibc=$(glibc_version "$2")
  common_notices "$1"
  notice "The GNU C Library" - "/usr/share/doc/$2/copyright" <<END
The programs are linked statically with the GNU C Library, which the GNU Lesser General Public
License covers. It is the unchanged one of Debian's package $2, and its source is
version $glibc of Debian's source package glibc. To link the programs with another version,
build huff from its source with -DCMAKE_EXE_LINKER_FLAGS=-static.

END
  notice "GNU Lesser General Public License 2.1" $licences/LGPL-2.1
  notice "libstdc++ and libgcc, with the GCC Runtime Library Exception" \
    "/usr/share/doc/libstdc++-$(g++ -dumpversion)-dev/copyright"
  notice "GNU General Public License 3" $licences/GPL-3
}

# windows_notices BUILD
windows_notices() {
  local library mingw=$zig_home/lib/libc/mingw
  common_notices "$1"
  for library in libcxx libcxxabi libunwind; do
    notice "LLVM's $library" "$zig_home/lib/$library/LICENSE.TXT"
  done
  notice "Zig's runtime" "$zig_home/LICENSE"
  notice "musl, some of whose functions that runtime has" "$zig_home/lib/libc/musl/COPYRIGHT"
  notice mingw-w64 "$mingw/COPYING"
  opening_notice "mingw-w64's gdtoa" "$mingw/gdtoa/gdtoa.c"
  opening_notice "mingw-w64's winpthreads" "$zig_home/lib/libc/include/any-windows-any/pthread.h"
  opening_notice "The mutexes of winpthreads" "$mingw/winpthreads/mutex.c"
}
