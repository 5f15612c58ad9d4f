<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.backcourt</groupId>
    <artifactId>app-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../app-parent</relativePath>
  </parent>
  <artifactId>awkward-app</artifactId>
  <description>For the adb tests: an app that is testOnly, has a target that Android 15 refuses, needs a runtime permission, and has an activity that is not exported.</description>

  <properties>
    <apk.minSdk>23</apk.minSdk>
    <apk.targetSdk>23</apk.targetSdk>
  </properties>
</project>
