<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.backcourt</groupId>
    <artifactId>backcourt-android</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>packager</artifactId>
  <description>Turns a Maven module into a signed APK with no Android SDK. Used at build time only.</description>

  <properties>
    <aapt2.version>9.5.3-16666295</aapt2.version>
    <aapt2.platform>linux</aapt2.platform>
  </properties>

  <dependencies>
    <dependency>
      <groupId>com.android.tools.build</groupId>
      <artifactId>aapt2</artifactId>
      <version>${aapt2.version}</version>
      <classifier>${aapt2.platform}</classifier>
    </dependency>
    <dependency>
      <groupId>com.android.tools</groupId>
      <artifactId>r8</artifactId>
      <version>${r8.version}</version>
    </dependency>
    <dependency>
      <groupId>com.android.tools.build</groupId>
      <artifactId>apksig</artifactId>
      <version>${apksig.version}</version>
    </dependency>
  </dependencies>

  <profiles>
    <profile>
      <id>macos</id>
      <activation><os><family>mac</family></os></activation>
      <properties><aapt2.platform>osx</aapt2.platform></properties>
    </profile>
    <profile>
      <id>windows</id>
      <activation><os><family>windows</family></os></activation>
      <properties><aapt2.platform>windows</aapt2.platform></properties>
    </profile>
  </profiles>
</project>
