<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.backcourt</groupId>
    <artifactId>app-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../app-parent</relativePath>
  </parent>
  <artifactId>jetpack-app</artifactId>
  <description>An app on AndroidX and OkHttp, in several dex files. Built only for tests.</description>

  <!-- Gradle takes the newest version that any library asks for, and Maven the nearest. These are Gradle's answers. -->
  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>androidx.collection</groupId>
        <artifactId>collection</artifactId>
        <version>1.1.0</version>
      </dependency>
      <dependency>
        <groupId>androidx.lifecycle</groupId>
        <artifactId>lifecycle-common</artifactId>
        <version>2.6.1</version>
      </dependency>
      <dependency>
        <groupId>androidx.lifecycle</groupId>
        <artifactId>lifecycle-runtime</artifactId>
        <version>2.6.1</version>
        <type>aar</type>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <dependencies>
    <dependency>
      <groupId>androidx.appcompat</groupId>
      <artifactId>appcompat</artifactId>
      <version>1.7.1</version>
      <type>aar</type>
      <exclusions>
        <!-- Its pom calls these jars, and they are aars. The activity library brings them in properly. -->
        <exclusion><groupId>androidx.lifecycle</groupId><artifactId>lifecycle-runtime</artifactId></exclusion>
        <exclusion><groupId>androidx.lifecycle</groupId><artifactId>lifecycle-viewmodel</artifactId></exclusion>
        <exclusion><groupId>androidx.savedstate</groupId><artifactId>savedstate</artifactId></exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>androidx.activity</groupId>
      <artifactId>activity</artifactId>
      <version>1.8.0</version>
      <type>aar</type>
    </dependency>
    <dependency>
      <groupId>androidx.viewpager2</groupId>
      <artifactId>viewpager2</artifactId>
      <version>1.1.0</version>
      <type>aar</type>
    </dependency>
    <dependency>
      <groupId>androidx.webkit</groupId>
      <artifactId>webkit</artifactId>
      <version>1.12.1</version>
      <type>aar</type>
    </dependency>
    <dependency>
      <groupId>com.squareup.okhttp3</groupId>
      <artifactId>okhttp</artifactId>
      <version>4.12.0</version>
    </dependency>
    <dependency>
      <groupId>com.android.volley</groupId>
      <artifactId>volley</artifactId>
      <version>${volley.version}</version>
      <type>aar</type>
    </dependency>
    <dependency>
      <groupId>org.jetbrains.kotlin</groupId>
      <artifactId>kotlin-stdlib</artifactId>
    </dependency>
  </dependencies>
</project>
