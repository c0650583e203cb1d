# shellcheck shell=bash
# Installing and building, for the scripts that source this file after setting $root.
# Nothing here writes to standard output or reads standard input.

build=${root:?}/build

packages_for() {
  local purpose
  for purpose; do awk -v purpose="$purpose" '$1 == purpose { print $2 }' "$root/scripts/packages.txt"; done
}

# Prints those of the packages on standard input that are not installed.
only_missing() {
  grep -vxFf <(dpkg-query -W -f '${db:Status-Status} ${Package}\n' | sed -n 's/^installed //p') || true
}

is_available() {
  LC_ALL=C apt-cache policy "$1" 2>/dev/null | grep 'Candidate: [0-9]' >/dev/null
}

apt_get() {
  local command=(env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=120 "$@")
  if ((EUID == 0)); then "${command[@]}"; else sudo "${command[@]}"; fi
}

# Installs what is missing for the given purposes of packages.txt.
install_packages() {
  # On other systems CMake names what is missing.
  command -v dpkg-query >/dev/null && command -v apt-get >/dev/null || return 0
  local missing package
  mapfile -t missing < <(packages_for "$@" | only_missing)
  if ((${#missing[@]} > 0)); then
    echo "Missing packages: ${missing[*]}"
    apt_get update || echo "The package lists could not be updated; trying those at hand."
  fi
  for package in $(packages_for optional | only_missing); do
    if is_available "$package"; then missing+=("$package"); fi
  done
  ((${#missing[@]} > 0)) || return 0
  echo "Installing: ${missing[*]}"
  apt_get install -y --no-install-recommends "${missing[@]}" && return 0
  echo "error: these packages could not be installed; install them as root and try again: ${missing[*]}"
  return 1
} >&2 </dev/null

# Keeps the generator of a folder that is configured already. The arguments go to CMake.
configure() {
  local generator=()
  # A cache that came along from another place would build that place's sources.
  if [[ -f $build/CMakeCache.txt ]] && ! [[ $(sed -n 's/^CMAKE_HOME_DIRECTORY:INTERNAL=//p' "$build/CMakeCache.txt") -ef $root ]]; then
    rm -r "$build/CMakeCache.txt" "$build/CMakeFiles"
  fi
  if [[ ! -f $build/CMakeCache.txt ]] && command -v ninja >/dev/null; then generator=(-G Ninja); fi
  cmake -S "$root" -B "$build" "${generator[@]}" --log-level=WARNING "$@"
}

# Builds one target; further arguments go to CMake. Two scripts that start together take turns.
build_target() {
  mkdir -p "$build"
  (
    if command -v flock >/dev/null; then flock 9; fi
    configure "${@:2}" && cmake --build "$build" --target "$1" --parallel "$(getconf _NPROCESSORS_ONLN)"
  ) 9>"$build/.lock"
} >&2 </dev/null

# Makes the rest of the script build with clang and this value of LAZULI_SANITIZE, in a folder of its own.
use_sanitizer() {
  install_packages sanitize
  build=$root/build-$1
  export CXX=clang++ UBSAN_OPTIONS=print_stacktrace=1
  # These nearly double the speed. For a fuller report, set ASAN_OPTIONS=malloc_context_size=30.
  export ASAN_OPTIONS=malloc_context_size=2:quarantine_size_mb=16:allocator_release_to_os_interval_ms=-1:${ASAN_OPTIONS:-}
  # Instrumented frames are several times as large.
  ulimit -Ss 65536 || true
  mkdir -p "$build"
  configure -DLAZULI_SANITIZE="$1" -DLAZULI_WERROR=ON >&2
}
