name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: write

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-24.04, name: linux-x86_64, binary: tourwright }
          - { os: macos-latest, name: macos-arm64, binary: tourwright }
          - { os: windows-latest, name: windows-x86_64, binary: tourwright.exe }
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v5
      - run: rustup update stable --no-self-update
      - run: cargo build --release --locked
      - run: target/release/${{ matrix.binary }} solve --example poland-160
      - run: |
          mkdir tourwright
          cp target/release/${{ matrix.binary }} README.md CREDITS.md LICENSE-* tourwright
          cp assets/fonts/OFL.txt assets/icon.svg assets/tourwright.desktop tourwright
          tar czf tourwright-${{ matrix.name }}.tar.gz tourwright
      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.name }}
          path: tourwright-*.tar.gz

  publish:
    needs: build
    runs-on: ubuntu-latest
    steps:
      - uses: actions/download-artifact@v7
        with:
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" tourwright-*.tar.gz --repo "$GITHUB_REPOSITORY" --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
