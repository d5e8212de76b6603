#!/usr/bin/env bash
# Installs QGIS and what LiqScreen uses with it, on Debian or Ubuntu. Does nothing if all is there.
set -euo pipefail

packages=(qgis python3-qgis qgis-providers python3-gdal python3-scipy python3-shapely python3-matplotlib
  python3-venv xvfb xauth fonts-noto-cjk fonts-tlwg-loma-ttf fonts-dejavu-core git)

if ! command -v dpkg-query >/dev/null; then
  echo "This set-up is for Debian and Ubuntu. Elsewhere, install the zip as the README says." >&2
  exit 1
fi

missing=()
for package in "${packages[@]}"; do
  [[ $(dpkg-query -W -f='${Status}' "$package" 2>/dev/null) == *"ok installed" ]] || missing+=("$package")
done
[[ ${#missing[@]} -eq 0 ]] && exit 0

echo "Installing ${missing[*]}"
as_root=(env DEBIAN_FRONTEND=noninteractive)
[[ $(id -u) -eq 0 ]] || as_root=(sudo "${as_root[@]}")
"${as_root[@]}" apt-get update -qq
"${as_root[@]}" apt-get install -y -qq --no-install-recommends "${missing[@]}"
