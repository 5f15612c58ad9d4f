<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.backcourt</groupId>
    <artifactId>app-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../app-parent</relativePath>
  </parent>
  <artifactId>old-volley-r8-app</artifactId>
  <packaging>pom</packaging>
  <description>The release build of ../old-volley. It is a module of its own, so that only those who need it wait for R8.</description>

  <properties>
    <apk.module>${project.basedir}/../old-volley</apk.module>
    <apk.minSdk>21</apk.minSdk>
    <apk.targetSdk>25</apk.targetSdk>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.backcourt</groupId>
      <artifactId>old-volley-app</artifactId>
      <version>${project.version}</version>
      <type>pom</type>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <id>locate-libraries</id>
            <phase>initialize</phase>
            <goals><goal>properties</goal></goals>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <executions>
          <execution>
            <id>build-minified-apk</id>
            <phase>package</phase>
            <goals><goal>java</goal></goals>
            <configuration>
              <mainClass>dev.backcourt.packager.BuildMinifiedApk</mainClass>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
