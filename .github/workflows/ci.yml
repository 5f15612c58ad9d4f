name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  embedded:
    name: Embedded device
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
      - uses: ./.github/actions/toolchain
      - name: Cache the Android runtime
        uses: actions/cache@v4
        with:
          path: ~/.cache/backcourt/runtime
          key: runtime-${{ runner.os }}-${{ hashFiles('harness/devices/embedded/runtime.ts') }}
      # The test of the device's network guard runs in a network namespace of its own.
      - name: Let this user make namespaces
        run: sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
      - name: Lint and test
        run: .ci/run
      - name: Upload the reports
        if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v5
        with:
          name: results-embedded
          path: backcourt-results

  emulator:
    name: Emulator, API ${{ matrix.api-level }}, shard ${{ matrix.shard }}
    runs-on: ubuntu-latest
    timeout-minutes: 50
    strategy:
      fail-fast: false
      matrix:
        api-level: [31, 35]
        shard: [1, 2]
    env:
      TARGET: default
      ARCH: x86_64
      EMULATOR_OPTIONS: -no-window -gpu swiftshader_indirect -noaudio -no-boot-anim -camera-back none
    steps:
      - uses: actions/checkout@v5
      - uses: ./.github/actions/toolchain
      - run: npm ci
      - run: npm run build

      - name: Let this user open KVM
        run: |
          echo 'KERNEL=="kvm", GROUP="kvm", MODE="0666", OPTIONS+="static_node=kvm"' | sudo tee /etc/udev/rules.d/99-kvm.rules
          sudo udevadm control --reload-rules
          sudo udevadm trigger --name-match=kvm
          sudo udevadm settle
          # Without KVM the action only warns, and the emulator is then too slow for the specs' timeouts.
          test -w /dev/kvm

      - name: Restore the snapshot
        id: snapshot
        uses: actions/cache/restore@v4
        with:
          path: |
            ~/.android/avd/*
            ~/.android/adb*
          key: avd-${{ matrix.api-level }}-${{ env.TARGET }}-${{ env.ARCH }}
      - name: Boot once to make a snapshot
        if: steps.snapshot.outputs.cache-hit != 'true'
        timeout-minutes: 15
        uses: reactivecircus/android-emulator-runner@v2
        with:
          api-level: ${{ matrix.api-level }}
          target: ${{ env.TARGET }}
          arch: ${{ env.ARCH }}
          profile: pixel_6
          force-avd-creation: false
          emulator-options: ${{ env.EMULATOR_OPTIONS }}
          # The emulator's crash handler can outlive it, and the action then never ends.
          script: pkill -f "^$ANDROID_HOME/emulator/crashpad_handler" || true
      # Saved before the specs run, so that it holds a clean device and is kept when they fail.
      - name: Save the snapshot
        if: steps.snapshot.outputs.cache-hit != 'true'
        uses: actions/cache/save@v4
        with:
          path: |
            ~/.android/avd/*
            ~/.android/adb*
          key: ${{ steps.snapshot.outputs.cache-primary-key }}

      # Shorter than the job's limit, so that the reports are still uploaded.
      - name: Run the sample suite
        timeout-minutes: 25
        uses: reactivecircus/android-emulator-runner@v2
        with:
          api-level: ${{ matrix.api-level }}
          target: ${{ env.TARGET }}
          arch: ${{ env.ARCH }}
          profile: pixel_6
          force-avd-creation: false
          emulator-options: -no-snapshot-save ${{ env.EMULATOR_OPTIONS }}
          script: |
            pkill -f "^$ANDROID_HOME/emulator/crashpad_handler" || true
            .ci/on-emulator --shard ${{ matrix.shard }}/2
      - name: Upload the reports
        if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v5
        with:
          name: results-api-${{ matrix.api-level }}-shard-${{ matrix.shard }}
          path: backcourt-results
