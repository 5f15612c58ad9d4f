<?xml version="1.0" encoding="UTF-8"?>
<!-- Only resolves the class path of FirstScreenTest: Robolectric as any project would declare it. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.backcourt</groupId>
    <artifactId>backcourt-android</artifactId>
    <version>0.1.0</version>
    <relativePath>../../../android-app/pom.xml</relativePath>
  </parent>
  <artifactId>baseline</artifactId>

  <dependencies>
    <dependency>
      <groupId>org.robolectric</groupId>
      <artifactId>robolectric</artifactId>
      <version>4.18.1</version>
    </dependency>
    <dependency>
      <groupId>org.robolectric</groupId>
      <artifactId>android-all-instrumented</artifactId>
      <version>${android.version}-i7</version>
    </dependency>
    <dependency>
      <groupId>junit</groupId>
      <artifactId>junit</artifactId>
    </dependency>
    <dependency>
      <!-- The JVM needs these to verify Volley. -->
      <groupId>org.apache.httpcomponents</groupId>
      <artifactId>httpclient</artifactId>
      <version>4.0.3</version>
    </dependency>
  </dependencies>
</project>
