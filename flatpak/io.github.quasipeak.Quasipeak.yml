# The runtime has everything that Quasipeak links, with PipeWire's libjack. It has no Check.
id: io.github.quasipeak.Quasipeak
runtime: org.gnome.Platform
runtime-version: '50'
sdk: org.gnome.Sdk
command: quasipeak

finish-args:
  - --socket=wayland
  - --socket=fallback-x11
  - --share=ipc
  - --device=dri
  # JACK, by way of PipeWire. A plain jackd cannot be reached from the sandbox.
  - --filesystem=xdg-run/pipewire-0

cleanup:
  - /share/bash-completion
  - /share/man
  - /share/systemd
  - /lib/systemd

modules:
  - name: quasipeak
    buildsystem: meson
    config-opts:
      - -Dtests=false
    sources:
      - type: dir
        path: ..
        skip:
          - .git
          - build
          - build-asan
          - build-deb
          - build-flatpak
          - build-tsan
