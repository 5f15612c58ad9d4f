<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.backcourt</groupId>
    <artifactId>app-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../app-parent</relativePath>
  </parent>
  <artifactId>okhttp-5-app</artifactId>
  <description>The OkHttp lab on OkHttp 5.3.2, as it is and minified. Built only for tests.</description>

  <properties>
    <apk.skipMinified>false</apk.skipMinified>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.backcourt</groupId><artifactId>okhttp-lab</artifactId><version>${project.version}</version>
    </dependency>
    <!-- As in ../current: only Gradle's metadata names the Android variants, so each library is taken alone. -->
    <dependency>
      <groupId>com.squareup.okhttp3</groupId><artifactId>okhttp-android</artifactId><version>5.3.2</version><type>aar</type>
      <exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions>
    </dependency>
    <dependency>
      <groupId>com.squareup.okio</groupId><artifactId>okio-jvm</artifactId><version>3.16.4</version>
      <exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions>
    </dependency>
    <dependency>
      <groupId>org.jetbrains.kotlin</groupId><artifactId>kotlin-stdlib</artifactId><version>${kotlin.version}</version>
      <exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions>
    </dependency>
    <dependency>
      <groupId>org.jetbrains</groupId><artifactId>annotations</artifactId><version>23.0.0</version>
      <exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions>
    </dependency>
    <dependency>
      <groupId>androidx.annotation</groupId><artifactId>annotation-jvm</artifactId><version>1.9.1</version>
      <exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions>
    </dependency>
    <dependency>
      <groupId>androidx.startup</groupId><artifactId>startup-runtime</artifactId><version>1.2.0</version><type>aar</type>
      <exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions>
    </dependency>
    <dependency>
      <groupId>androidx.tracing</groupId><artifactId>tracing</artifactId><version>1.2.0</version><type>aar</type>
      <exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions>
    </dependency>
    <dependency>
      <groupId>com.squareup.retrofit2</groupId><artifactId>retrofit</artifactId><version>3.0.0</version>
      <exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions>
    </dependency>
    <dependency>
      <groupId>com.squareup.retrofit2</groupId><artifactId>converter-gson</artifactId><version>3.0.0</version>
      <exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions>
    </dependency>
    <dependency>
      <groupId>com.google.code.gson</groupId><artifactId>gson</artifactId><version>2.13.1</version>
    </dependency>
  </dependencies>
</project>
