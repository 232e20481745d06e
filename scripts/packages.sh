# Sourced by the other scripts: installs the Debian packages that are missing.
# shellcheck shell=bash disable=SC2034

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

build_packages=(g++ make cmake libboost-program-options-dev libxxhash-dev)
test_packages=("${build_packages[@]}" ninja-build libboost-iostreams-dev libgtest-dev libgmock-dev
  libsimde-dev libbenchmark-dev zlib1g-dev libzstd-dev libblosc-dev bsdutils time python3
  acl attr libarchive-tools)

need_packages() {
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian; assuming that you have the equivalents of: $*" >&2
    return
  fi
  local package missing=() as_root=()
  for package in $(printf '%s\n' "$@" | sort -u); do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  ((EUID == 0)) || as_root=(sudo)
  echo "Installing ${missing[*]}" >&2
  # apt fails if it is already running, as it could be for another stage of the tests.
  local in_turn=(flock "$root/scripts/packages.sh" "${as_root[@]}")
  quietly "${in_turn[@]}" apt-get update
  quietly "${in_turn[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get -o DPkg::Lock::Timeout=600 install -y --no-install-recommends "${missing[@]}"
}

# Runs a command without input, and shows its output only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1 </dev/null) || {
    printf '%s\nFailed: %s\n' "$output" "$*" >&2
    return 1
  }
}

# expect WHAT COMMAND...: one check, which ends the script if the command fails.
expect() {
  "${@:2}" || {
    echo "FAILED: $1" >&2
    exit 1
  }
  echo "ok: $1"
}
