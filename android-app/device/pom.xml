<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.backcourt</groupId>
    <artifactId>backcourt-android</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>device</artifactId>

  <properties>
    <!-- Artifacts.kt in the setup module pins the files that are fetched on first use. Change the two together. -->
    <robolectric.version>4.18.1</robolectric.version>
    <!-- The same sources then give the same jar, whose hash names what is derived from it in the user's cache. -->
    <project.build.outputTimestamp>2025-01-01T00:00:00Z</project.build.outputTimestamp>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.jetbrains.kotlin</groupId>
      <artifactId>kotlin-stdlib</artifactId>
    </dependency>
    <dependency>
      <groupId>org.robolectric</groupId>
      <artifactId>android-all</artifactId>
    </dependency>
    <dependency>
      <groupId>org.robolectric</groupId>
      <artifactId>robolectric</artifactId>
      <version>${robolectric.version}</version>
      <exclusions>
        <!-- The device runs no JUnit test, so it needs none of the runner's libraries. -->
        <exclusion><groupId>androidx.test</groupId><artifactId>*</artifactId></exclusion>
        <exclusion><groupId>androidx.test.espresso</groupId><artifactId>*</artifactId></exclusion>
        <exclusion><groupId>com.google.testparameterinjector</groupId><artifactId>*</artifactId></exclusion>
        <exclusion><groupId>org.robolectric</groupId><artifactId>junit</artifactId></exclusion>
        <exclusion><groupId>com.almworks.sqlite4java</groupId><artifactId>*</artifactId></exclusion>
        <!-- Fetched on first use. -->
        <exclusion><groupId>org.robolectric</groupId><artifactId>nativeruntime-dist-compat</artifactId></exclusion>
        <exclusion><groupId>com.ibm.icu</groupId><artifactId>*</artifactId></exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>org.robolectric</groupId>
      <artifactId>nativeruntime</artifactId>
      <version>${robolectric.version}</version>
      <exclusions>
        <exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <!-- Android's main security provider, built for desktops. -->
      <groupId>org.conscrypt</groupId>
      <artifactId>conscrypt-openjdk-uber</artifactId>
      <version>2.8.0</version>
    </dependency>
    <dependency>
      <groupId>de.femtopedia.dex2jar</groupId>
      <artifactId>dex-translator</artifactId>
      <version>2.4.38</version>
    </dependency>
    <dependency>
      <!-- The release nearest to Android's org.apache.http.legacy. -->
      <groupId>org.apache.httpcomponents</groupId>
      <artifactId>httpclient</artifactId>
      <version>4.0.3</version>
    </dependency>
    <dependency>
      <groupId>com.android.tools</groupId>
      <artifactId>r8</artifactId>
      <version>${r8.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.android.tools.smali</groupId>
      <artifactId>smali</artifactId>
      <version>${smali.version}</version>
      <scope>test</scope>
      <exclusions>
        <!-- It would change which Guava the device is compiled against. -->
        <exclusion><groupId>com.google.guava</groupId><artifactId>*</artifactId></exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>junit</groupId>
      <artifactId>junit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <sourceDirectory>src/main/kotlin</sourceDirectory>
    <testSourceDirectory>src/test/kotlin</testSourceDirectory>
    <plugins>
      <plugin>
        <groupId>org.jetbrains.kotlin</groupId>
        <artifactId>kotlin-maven-plugin</artifactId>
        <configuration>
          <!-- Plain classes can go in the class-data archive; call sites would be linked anew at each boot. -->
          <args>
            <arg>-Xlambdas=class</arg>
            <arg>-Xsam-conversions=class</arg>
            <arg>-Xstring-concat=inline</arg>
          </args>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <outputDirectory>${dist.dir}/device</outputDirectory>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <phase>package</phase>
            <goals><goal>copy-dependencies</goal></goals>
            <configuration>
              <outputDirectory>${dist.dir}/device</outputDirectory>
              <includeScope>runtime</includeScope>
              <stripVersion>true</stripVersion>
              <prependGroupId>true</prependGroupId>
              <!-- The first four are fetched on first use; the rest matter only to a compiler. -->
              <excludeArtifactIds>shadows-framework,guava,bcprov-jdk18on,conscrypt-openjdk-uber,listenablefuture,j2objc-annotations,jspecify,error_prone_annotations,auto-value-annotations</excludeArtifactIds>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
    <finalName>device</finalName>
  </build>
</project>
