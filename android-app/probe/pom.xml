<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.backcourt</groupId>
    <artifactId>backcourt-android</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>probe</artifactId>

  <properties>
    <!-- Java 8 without lambdas needs no desugaring, so the probe adds no class that an app could also have. -->
    <maven.compiler.release>8</maven.compiler.release>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.apache.httpcomponents</groupId>
      <artifactId>httpclient</artifactId>
      <version>4.0.3</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.robolectric</groupId>
      <artifactId>android-all</artifactId>
    </dependency>
    <dependency>
      <groupId>com.android.volley</groupId>
      <artifactId>volley</artifactId>
      <version>${volley.version}</version>
      <type>aar</type>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>junit</groupId>
      <artifactId>junit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <version>3.1.0</version>
        <dependencies>
          <dependency>
            <groupId>com.android.tools</groupId>
            <artifactId>r8</artifactId>
            <version>${r8.version}</version>
          </dependency>
        </dependencies>
        <executions>
          <!-- Maven cannot compile against an aar. Its classes go beside ours, and the jar leaves them out. -->
          <execution>
            <id>unpack-volley</id>
            <phase>generate-sources</phase>
            <goals><goal>run</goal></goals>
            <configuration>
              <target>
                <unzip src="${com.android.volley:volley:aar}" dest="${project.build.directory}/volley"/>
                <unzip src="${project.build.directory}/volley/classes.jar" dest="${project.build.outputDirectory}"/>
              </target>
            </configuration>
          </execution>
          <execution>
            <id>dex</id>
            <phase>package</phase>
            <goals><goal>run</goal></goals>
            <configuration>
              <target>
                <java classname="com.android.tools.r8.D8" classpathref="maven.plugin.classpath" fork="true" failonerror="true">
                  <jvmarg value="-XX:TieredStopAtLevel=1"/>
                  <arg line="--no-desugaring --min-api 21 --output"/>
                  <arg file="${project.build.directory}"/>
                  <arg file="${project.build.directory}/${project.build.finalName}.jar"/>
                </java>
                <copy file="${project.build.directory}/classes.dex" tofile="${dist.dir}/probe.dex" overwrite="true"/>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>animal-sniffer-maven-plugin</artifactId>
        <configuration>
          <!-- Public from level 29, and called only there. -->
          <ignores combine.children="append"><ignore>android.view.inspector.WindowInspector</ignore></ignores>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <includes>
            <include>dev/backcourt/**</include>
            <include>com/android/volley/Backcourt*</include>
          </includes>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
