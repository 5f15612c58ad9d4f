name: Toolchain
description: Node and a JDK, with the npm and Maven caches.
runs:
  using: composite
  steps:
    - uses: actions/setup-node@v5
      with:
        node-version: 20
        cache: npm
    - uses: actions/setup-java@v5
      with:
        distribution: temurin
        java-version: 17
        cache: maven
