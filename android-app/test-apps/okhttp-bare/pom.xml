<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.backcourt</groupId>
    <artifactId>app-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../app-parent</relativePath>
  </parent>
  <artifactId>okhttp-bare-app</artifactId>
  <description>One Retrofit call and no interceptor, which lets R8 inline the most. Built only for tests.</description>

  <properties>
    <apk.skipMinified>false</apk.skipMinified>
  </properties>

  <dependencies>
    <dependency>
      <groupId>com.squareup.okhttp3</groupId><artifactId>okhttp</artifactId><version>4.12.0</version>
    </dependency>
    <dependency>
      <groupId>com.squareup.retrofit2</groupId><artifactId>converter-gson</artifactId><version>2.11.0</version>
    </dependency>
    <dependency>
      <groupId>com.google.code.gson</groupId><artifactId>gson</artifactId><version>2.13.1</version>
    </dependency>
  </dependencies>
</project>
