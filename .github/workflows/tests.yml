# The tests on what is not run where LiqScreen is developed: other builds of QGIS, Windows and macOS.
# This file has never been run. Tests on real soundings skip here, as those are not in the repository.
name: tests
on: [push, pull_request, workflow_dispatch]
permissions:
  contents: read
env:
  QT_QPA_PLATFORM: offscreen
  TESTS: tests/core tests/processing tests/gui

jobs:
  debian:
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      - run: apt-get update && apt-get install -y git make
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory '*' && make test

  newer-qgis:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        qgis: ["3.34", "3.40", "3.44", latest]
    container: qgis/qgis:${{ matrix.qgis }}
    steps:
      - uses: actions/checkout@v4
      - run: >
          apt-get update && apt-get install -y --no-install-recommends python3-venv python3-scipy python3-shapely
          python3-matplotlib fonts-noto-cjk fonts-tlwg-loma-ttf
      - run: python3 -m venv --system-site-packages .venv
      - run: .venv/bin/pip install pytest pytest-xdist xlwt && .venv/bin/pip install --no-deps -e .
      - run: .venv/bin/pytest -q -n auto $TESTS

  windows:
    runs-on: windows-latest
    defaults:
      run:
        shell: pwsh
    steps:
      - uses: actions/checkout@v4
      - run: choco install qgis-ltr --yes --no-progress
      # -P keeps the root off sys.path, where its folder processing would shadow QGIS's own.
      - run: |
          $python = (Get-Item "$env:ProgramFiles/QGIS*/bin/python-qgis-ltr.bat").FullName
          & $python -P -m pip install pytest pytest-xdist xlwt
          & $python -P -m pip install --no-deps -e .
          & $python -P -m pytest -q $env:TESTS.Split()
          exit $LASTEXITCODE

  macos:
    runs-on: macos-latest
    defaults:
      run:
        shell: bash -el {0}
    steps:
      - uses: actions/checkout@v4
      - uses: conda-incubator/setup-miniconda@v3
        with:
          miniforge-version: latest
      - run: conda install --yes -c conda-forge qgis scipy shapely matplotlib pytest pytest-xdist xlwt
      - run: pip install --no-deps -e . && pytest -q -n auto $TESTS
