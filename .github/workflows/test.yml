# Tests on each system. A tag such as v1.2.0 also makes a release, with a program for each.
name: Test and release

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
        include:
          - { runner: ubuntu-22.04, name: linux-x86_64, program: sequoia }
          - { runner: macos-latest, name: macos-arm64, program: sequoia }
          - { runner: windows-latest, name: windows-x86_64, program: sequoia.exe }
    runs-on: ${{ matrix.runner }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - run: rustup update stable --no-self-update
      - run: cargo +stable test --locked
      - if: github.ref_type == 'tag'
        name: Build and pack the program
        env:
          ARCHIVE: sequoia-${{ github.ref_name }}-${{ matrix.name }}.tar.gz
          PROGRAM: ${{ matrix.program }}
        run: |
          cargo +stable build --locked --release
          tar czf "$ARCHIVE" LICENSE README.md docs scripts -C target/release "$PROGRAM"
      - if: github.ref_type == 'tag'
        uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.name }}
          path: sequoia-*.tar.gz

  release:
    if: github.ref_type == 'tag'
    needs: test
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - name: Attach the programs
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: gh release create "$GITHUB_REF_NAME" --generate-notes sequoia-*.tar.gz
