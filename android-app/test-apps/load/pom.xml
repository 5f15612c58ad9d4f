<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.backcourt</groupId>
    <artifactId>app-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../app-parent</relativePath>
  </parent>
  <artifactId>load-app</artifactId>
  <description>Makes many requests, for the benchmark and the soak test.</description>

  <dependencies>
    <dependency>
      <groupId>com.android.volley</groupId>
      <artifactId>volley</artifactId>
      <version>${volley.version}</version>
      <type>aar</type>
    </dependency>
  </dependencies>
</project>
