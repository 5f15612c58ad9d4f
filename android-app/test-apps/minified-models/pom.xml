<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.backcourt</groupId>
    <artifactId>app-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../app-parent</relativePath>
  </parent>
  <artifactId>minified-models-app</artifactId>
  <description>Models and services that R8 breaks, and their sound look-alikes. Its libraries predate the keep rules that would save them.</description>

  <properties>
    <apk.skipMinified>false</apk.skipMinified>
  </properties>

  <dependencies>
    <dependency>
      <groupId>com.squareup.retrofit2</groupId><artifactId>converter-gson</artifactId><version>2.9.0</version>
    </dependency>
    <dependency>
      <groupId>com.squareup.retrofit2</groupId><artifactId>converter-moshi</artifactId><version>2.9.0</version>
    </dependency>
    <dependency>
      <groupId>com.google.code.gson</groupId><artifactId>gson</artifactId><version>2.10.1</version>
    </dependency>
    <dependency>
      <groupId>org.jetbrains.kotlin</groupId><artifactId>kotlin-stdlib</artifactId>
    </dependency>
  </dependencies>
</project>
