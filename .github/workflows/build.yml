name: Test and package

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-go@v5
        with:
          go-version-file: go.mod
      - if: runner.os == 'Linux'
        run: bash .ci/run
      - if: runner.os != 'Linux'
        run: go test -tags ci -timeout 40m ./...

  package:
    needs: test
    strategy:
      fail-fast: false
      matrix:
        include:
          - { name: linux, os: ubuntu-22.04, make: make package, file: dist/Cordon.tar.xz }
          - { name: windows, os: ubuntu-latest, make: make windows, file: dist/Cordon-windows.zip }
          - name: macos
            os: macos-latest
            # An artifact keeps no permissions, so the app travels in an archive of its own.
            make: make package && ditto -c -k --keepParent dist/Cordon.app dist/Cordon-macos.zip
            file: dist/Cordon-macos.zip
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-go@v5
        with:
          go-version-file: go.mod
      - run: ${{ matrix.make }}
      - uses: actions/upload-artifact@v4
        with:
          name: cordon-${{ matrix.name }}
          path: ${{ matrix.file }}
          if-no-files-found: error
