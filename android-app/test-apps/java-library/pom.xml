<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.backcourt</groupId>
    <artifactId>app-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../app-parent</relativePath>
  </parent>
  <artifactId>java-library-app</artifactId>
  <description>Reports what it sees of Java's library, the Keystore and common libraries. Built only for tests.</description>

  <dependencies>
    <dependency>
      <!-- It brings OkHttp 3.14. The other test apps have later ones. -->
      <groupId>com.squareup.retrofit2</groupId>
      <artifactId>retrofit</artifactId>
      <version>2.9.0</version>
    </dependency>
    <dependency>
      <groupId>com.google.crypto.tink</groupId>
      <artifactId>tink-android</artifactId>
      <version>1.8.0</version>
    </dependency>
    <dependency>
      <groupId>com.google.code.gson</groupId>
      <artifactId>gson</artifactId>
      <version>2.13.1</version>
    </dependency>
    <dependency>
      <groupId>androidx.security</groupId>
      <artifactId>security-crypto</artifactId>
      <version>1.1.0-alpha06</version>
      <type>aar</type>
    </dependency>
  </dependencies>
</project>
