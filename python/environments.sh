# Sourced by check and release: finds Pythons, and makes virtual environments in a scratch folder.
# shellcheck shell=bash

# shellcheck source=scripts/packages.sh
source "$(dirname "${BASH_SOURCE[0]}")/../scripts/packages.sh"

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
# The tests start many interpreters, which should compile each module once.
unset PYTHONDONTWRITEBYTECODE
export PYTHONPYCACHEPREFIX=$scratch/bytecode
# pip splits these at spaces, which the checkout's path may have.
cp "$root/python/constraints.txt" "$scratch"
export PIP_CONSTRAINT="${PIP_CONSTRAINT:-} $scratch/constraints.txt"
export PIP_BUILD_CONSTRAINT="${PIP_BUILD_CONSTRAINT:-} $scratch/constraints.txt"

# pip_in VENV ARGUMENT...: installs into a virtual environment, which is made if need be.
pip_in() {
  [[ -x $1/bin/pip ]] || python3 -m venv "$1"
  quietly "$1/bin/pip" install --no-compile "${@:2}"
}

# expect_to_work VENV: the package works there, with nothing but the standard library.
expect_to_work() {
  (cd "$scratch" && "$1/bin/python" -I -c '
import importlib.metadata, libhuff
assert {d.name for d in importlib.metadata.distributions()} <= {"libhuff", "pip", "setuptools"}
assert libhuff.decompress(libhuff.compress(b"abracadabra" * 999)) == b"abracadabra" * 999')
}

# Prints the minor version and the path of each Python on the PATH and among pyenv's, oldest first.
# A free-threaded one has no stable ABI, and is left out.
list_pythons() {
  local candidate ask='import ensurepip, sys
assert "t" not in sys.abiflags
print(sys.version_info.minor, sys.executable)'
  for candidate in $(compgen -c python3 | grep -xE 'python3(\.[0-9]+)?' | sort -u) \
    "${PYENV_ROOT:-$HOME/.pyenv}"/versions/3.*/bin/python3; do
    "$candidate" -c "$ask" 2>/dev/null || true
  done | sort -ns
}

# newest_python PYTHON: prints the newest Python's path, or nothing if none is newer than that one.
newest_python() {
  local version path
  read -r version path < <(list_pythons | tail -n 1)
  (("$version" > $("$1" -c 'import sys; print(sys.version_info.minor)'))) || path=''
  echo "${NEWEST_PYTHON:-$path}"
}
