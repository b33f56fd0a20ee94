# shellcheck shell=bash
# Functions for the scripts that set up a checkout.

have() {
  command -v "$1" >/dev/null
}

# Installs the given Debian packages, or ends the script with what to do instead.
install_packages() {
  (($# > 0)) || return 0
  if ! have apt-get; then
    echo "Error: install your system's equivalent of these Debian packages: $*" >&2
    exit 1
  fi
  local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=300)
  if (($(id -u) != 0)); then
    have sudo || ask_for_packages "$@"
    apt=(sudo "${apt[@]}")
  fi
  echo "Installing: $*"
  # One unreachable source fails the update, though the others may have all that is needed.
  "${apt[@]}" update || true
  "${apt[@]}" install --yes --no-install-recommends "$@" || ask_for_packages "$@"
}

ask_for_packages() {
  echo "Error: packages are missing and could not be installed. As root, run:" >&2
  echo "  apt-get install --no-install-recommends $*" >&2
  exit 1
}
