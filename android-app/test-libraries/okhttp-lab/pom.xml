<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.backcourt</groupId>
    <artifactId>backcourt-android</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>okhttp-lab</artifactId>
  <description>
    A screen on which a spec sets up an OkHttp client and makes calls. OkHttp keeps binary compatibility, so this is
    compiled once, and each test app that includes it brings its own versions.
  </description>

  <dependencies>
    <dependency>
      <groupId>org.robolectric</groupId><artifactId>android-all</artifactId>
    </dependency>
    <dependency>
      <groupId>com.squareup.okhttp3</groupId><artifactId>okhttp</artifactId><version>3.12.13</version><scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>com.squareup.retrofit2</groupId><artifactId>converter-gson</artifactId><version>2.6.4</version><scope>provided</scope>
    </dependency>
  </dependencies>
</project>
