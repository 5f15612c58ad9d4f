<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.backcourt</groupId>
    <artifactId>app-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../app-parent</relativePath>
  </parent>
  <artifactId>old-volley-app</artifactId>
  <description>Uses the mcxiaoke fork, which is Volley as it was before 1.0, in a testOnly APK. Built only for tests.</description>

  <properties>
    <apk.minSdk>21</apk.minSdk>
    <apk.targetSdk>25</apk.targetSdk>
  </properties>

  <dependencies>
    <dependency>
      <groupId>com.mcxiaoke.volley</groupId>
      <artifactId>library</artifactId>
      <version>1.0.19</version>
    </dependency>
    <dependency>
      <!-- On Android this is the platform's org.apache.http.legacy. -->
      <groupId>org.apache.httpcomponents</groupId>
      <artifactId>httpclient</artifactId>
      <version>4.0.3</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>
</project>
