# Sourced by the scripts that build huff for other systems, with Zig's Clang and libc++.
#
#   configure_cross TARGET FOLDER [CMAKE OPTION...]   configures this project, for Ninja
#   set_up_cross TARGET     makes $cross/TARGET/{cc,c++,toolchain.cmake}, for any other build
#
# A target is Zig's name for a system, such as x86_64-windows-gnu, aarch64-macos or
# x86_64-linux-musl. Zig takes minutes to build its C and C++ libraries for the first link of each.
# They are kept in ZIG_GLOBAL_CACHE_DIR with all that is downloaded, so checkouts can share both.
# shellcheck shell=bash

# shellcheck source=scripts/packages.sh
source "$(dirname "${BASH_SOURCE[0]}")/packages.sh"

export ZIG_GLOBAL_CACHE_DIR=${ZIG_GLOBAL_CACHE_DIR:-$root/build-test/zig}
cross=$ZIG_GLOBAL_CACHE_DIR/huff
zig_version=0.17.1
zig_home=$cross/zig-$zig_version
cross_packages=(cmake ninja-build python3-venv xz-utils googletest libboost-program-options-dev
  libsimde-dev libxxhash-dev)
boost_options=(-DBoost_DIR="$root/cmake/cross" -DHUFF_BOOST_SOURCE="$cross/boost")

install_zig() {
  [[ ! -x $zig_home/zig ]] || return 0
  quietly python3 -m venv --clear "$cross/venv"
  quietly "$cross/venv/bin/pip" install "ziglang==$zig_version"
  mv "$cross"/venv/lib/python3*/site-packages/ziglang "$zig_home"
  rm -r "$cross/venv"
}

# unpack_debian_source PACKAGE SUITE FOLDER [TAR ARGUMENT...]: its authors' source, from the machine's
# own Debian mirror. An empty SUITE stands for the machine's suites. apt checks the signatures as ever,
# but gets lists of its own, and the machine's stay as they are.
unpack_debian_source() {
  local work=$3.apt mirrors=('Origin: Debian' 'Created-By: Packages')
  [[ -z $2 ]] || mirrors+=('Label: Debian') # the mirror of security updates has other suites
  rm -rf "$work"
  mkdir -p "$work"/{lists/partial,no-parts,source}
  local apt=(apt-get -o Dir::State::Lists="$work/lists" -o Dir::Cache="$work")
  quietly "${apt[@]}" update
  "${apt[@]}" indextargets --format "deb-src \$(REPO_URI) ${2:-\$(RELEASE)} main" "${mirrors[@]}" |
    sort -u >"$work/sources.list"
  apt+=(-o Dir::Etc::SourceList="$work/sources.list" -o Dir::Etc::SourceParts="$work/no-parts")
  quietly "${apt[@]}" update
  quietly env -C "$work" "${apt[@]}" source --download-only "$1"
  rm -f "$work"/*.asc # the authors' signature, whose name would match too
  tar -xf "$work"/*.orig.tar.* -C "$work/source" --strip-components 1 --no-same-owner "${@:4}"
  mv "$work/source" "$3"
  rm -r "$work"
}

# Debian has Boost's compiled libraries for its own systems only, so the source that matches the
# installed headers is fetched.
fetch_boost_source() {
  [[ ! -d $cross/boost ]] || return 0
  local package
  package=$(dpkg-query -S /usr/include/boost/version.hpp | cut -d: -f1)
  package=$(dpkg-query -W -f '${source:Package}' "$package")
  unpack_debian_source "$package" "" "$cross/boost" --wildcards --no-wildcards-match-slash \
    '*/LICENSE_1_0.txt' '*/libs/program_options/src'
}

# write_if_changed FILE: takes its content as input. A new time would make builds start again.
write_if_changed() {
  cat >"$1.new"
  chmod +x "$1.new"
  if cmp -s "$1.new" "$1"; then rm "$1.new"; else mv "$1.new" "$1"; fi
}

# zig_tool FILE LINE...: CMake wants each tool as one program. The lines of shell can call $zig.
zig_tool() {
  printf '%s\n' '#!/bin/sh' "zig='$zig_home/zig'" \
    "export ZIG_GLOBAL_CACHE_DIR='$ZIG_GLOBAL_CACHE_DIR' ZIG_LOCAL_CACHE_DIR='$ZIG_GLOBAL_CACHE_DIR'" \
    "${@:2}" | write_if_changed "$1"
}

write_toolchain() {
  local folder=$cross/$1 tool system
  case $1 in
    *-windows*) system=Windows ;;
    *-macos*) system=Darwin ;;
    *-linux*) system=Linux ;;
    *) echo "Unknown target: $1" >&2 && return 1 ;;
  esac
  mkdir -p "$folder"
  # Unlike Clang, Zig adds debugging information and UBSan unless told not to. Every link has the
  # same options, since Zig would build its libraries again for any others.
  for tool in cc c++; do
    zig_tool "$folder/$tool" \
      "case \" \$* \" in *' -c '* | *' -E '* | *' -S '*) link= ;; *) link='-O2 -s' ;; esac" \
      "exec \"\$zig\" $tool -target $1 -mcpu=baseline -g0 -fno-sanitize=undefined \"\$@\" \$link"
  done
  for tool in ar ranlib rc; do zig_tool "$folder/$tool" "exec \"\$zig\" $tool \"\$@\""; done
  write_if_changed "$folder/toolchain.cmake" <<END
set(CMAKE_SYSTEM_NAME $system)
set(CMAKE_SYSTEM_PROCESSOR ${1%%-*})
set(CMAKE_C_COMPILER "$folder/cc")
set(CMAKE_CXX_COMPILER "$folder/c++")
set(CMAKE_RC_COMPILER "$folder/rc")
set(CMAKE_AR "$folder/ar" CACHE FILEPATH "")
set(CMAKE_RANLIB "$folder/ranlib" CACHE FILEPATH "")
set(CMAKE_INSTALL_NAME_TOOL false CACHE FILEPATH "") # Zig has none
set(CMAKE_LINK_DEPENDS_USE_LINKER OFF)
set(CMAKE_CXX_STANDARD_INCLUDE_DIRECTORIES "$cross/include")
set(HUFF_XXHASH_INCLUDE_DIR "$cross/include" CACHE PATH "")
END
}

# What any cross-compiler needs: $cross/include, and the source that boost_options lead to.
set_up_libraries() {
  need_packages "${cross_packages[@]}"
  mkdir -p "$cross/include"
  {
    flock 8
    fetch_boost_source
    # Headers that suit any system, without the C library's that lie beside them.
    local name
    for name in boost simde xxhash.h; do
      [[ -e $cross/include/$name ]] || ln -s /usr/include/$name "$cross/include"
    done
  } 8>"$cross/lock"
}

set_up_cross() {
  set_up_libraries
  {
    flock 8
    install_zig
    write_toolchain "$1"
  } 8>"$cross/lock"
}

configure_cross() {
  set_up_cross "$1"
  quietly cmake -S "$root" -B "$2" -G Ninja --toolchain "$cross/$1/toolchain.cmake" "${boost_options[@]}" "${@:3}"
}

# What to put before a command so that it gets no random addresses. Empty where the system forbids that.
fixed_addresses=(setarch -R)
"${fixed_addresses[@]}" true 2>/dev/null || fixed_addresses=()

# start_wine FOLDER: starts a Wine of its own, with no window, .NET or browser, until the shell exits.
start_wine() {
  need_packages wine wine64
  export WINEPREFIX=$1 WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe='
  unset DISPLAY
  mkdir -p "$WINEPREFIX" "$WINEPREFIX-bin"
  # About once in 3,000 starts, Linux puts the heap of Debian's Wine where Windows has a fixed page,
  # and Wine exits with 1. So it gets no random addresses.
  printf '%s\n' '#!/bin/sh' "exec ${fixed_addresses[*]} '$(command -v wine)' \"\$@\"" | write_if_changed "$WINEPREFIX-bin/wine"
  PATH=$WINEPREFIX-bin:$PATH
  # The server and its services must not hold on to our output.
  wineserver --persistent </dev/null &>/dev/null
  trap 'wineserver --kill; wineserver --wait' EXIT
  wine wineboot --init </dev/null &>"$WINEPREFIX.log"
}
