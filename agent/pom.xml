<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.tipjar</groupId>
    <artifactId>tipjar-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>agent</artifactId>
  <description>The JDK hooks, the options and the packaged tipjar.jar.</description>

  <dependencies>
    <dependency>
      <groupId>dev.tipjar</groupId>
      <artifactId>hint-inference</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.tipjar</groupId>
      <artifactId>cli</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.tipjar</groupId>
      <artifactId>cluster-wire</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.ow2.asm</groupId>
      <artifactId>asm</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
    </dependency>
    <dependency>
      <!-- The edition that shares our ASM. -->
      <groupId>net.bytebuddy</groupId>
      <artifactId>byte-buddy-dep</artifactId>
      <version>1.18.7</version>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>dev.tipjar</groupId>
      <artifactId>hint-api</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.ow2.asm</groupId>
      <artifactId>asm-analysis</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.tipjar</groupId>
      <artifactId>fuzzing</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <version>1.5.1</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <forceCreation>true</forceCreation>
        </configuration>
      </plugin>
      <plugin>
        <!-- Step one: gather the libraries, and rename what must not keep its name. -->
        <artifactId>maven-shade-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>shade</goal>
            </goals>
            <configuration>
              <outputFile>${project.build.directory}/gathered.zip</outputFile>
              <createDependencyReducedPom>false</createDependencyReducedPom>
              <relocations>
                <relocation>
                  <pattern>dev.tipjar.agent.bridge.</pattern>
                  <shadedPattern>jdk.internal.misc.Tipjar</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>dev.tipjar.agent.disclosure.Gateway</pattern>
                  <shadedPattern>java.lang.TipjarHints</shadedPattern>
                </relocation>
                <relocation>
                  <!-- So that it does not obey the application's system properties. -->
                  <pattern>org.slf4j</pattern>
                  <shadedPattern>dev.tipjar.shaded.slf4j</shadedPattern>
                </relocation>
              </relocations>
              <filters>
                <filter>
                  <artifact>*:*</artifact>
                  <excludes>
                    <exclude>META-INF/**</exclude>
                    <exclude>**/module-info.class</exclude>
                    <exclude>**/package-info.class</exclude>
                  </excludes>
                </filter>
                <filter>
                  <artifact>org.jctools:jctools-core</artifact>
                  <includes>
                    <include>org/jctools/queues/*</include>
                    <include>org/jctools/queues/atomic/*</include>
                    <include>org/jctools/util/*</include>
                  </includes>
                </filter>
                <filter>
                  <!-- Every entry in the jar costs start-up time, and the weaver needs few. -->
                  <artifact>net.bytebuddy:byte-buddy-dep</artifact>
                  <includes>
                    <include>net/bytebuddy/ClassFileVersion*</include>
                    <include>net/bytebuddy/utility/AsmClassReader*</include>
                    <include>net/bytebuddy/utility/OpenedClassReader*</include>
                    <include>net/bytebuddy/utility/privilege/GetSystemPropertyAction*</include>
                    <include>net/bytebuddy/utility/visitor/ExceptionTableSensitiveMethodVisitor*</include>
                  </includes>
                </filter>
                <filter>
                  <artifact>de.siegmar:fastcsv</artifact>
                  <excludes>
                    <exclude>de/siegmar/fastcsv/writer/**</exclude>
                  </excludes>
                </filter>
              </filters>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <!-- Step two: put all but the entry classes where only AgentLoader looks. -->
        <artifactId>maven-antrun-plugin</artifactId>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <property name="gathered" value="${project.build.directory}/gathered.zip"/>
                <property name="entry" value="${project.build.directory}/java8-classes"/>
                <delete file="${project.build.directory}/tipjar.jar"/>
                <!-- An old JVM must be able to load these two, in order to be told that it is too old. -->
                <delete dir="${entry}"/>
                <mkdir dir="${entry}"/>
                <javac srcdir="${project.build.sourceDirectory}" sourcepath="" destdir="${entry}" release="8"
                       includes="dev/tipjar/agent/boot/Premain.java dev/tipjar/agent/boot/Main.java"
                       classpathref="maven.compile.classpath" includeantruntime="false" debug="true" nowarn="true">
                  <compilerarg value="-proc:none"/>
                </javac>
                <!-- Stored, not deflated: classes load faster. -->
                <jar destfile="${project.build.directory}/tipjar.jar" compress="false" filesonly="true">
                  <manifest>
                    <attribute name="Premain-Class" value="dev.tipjar.agent.boot.Premain"/>
                    <attribute name="Agent-Class" value="dev.tipjar.agent.boot.Premain"/>
                    <attribute name="Main-Class" value="dev.tipjar.agent.boot.Main"/>
                    <attribute name="Can-Retransform-Classes" value="true"/>
                    <attribute name="Implementation-Title" value="tipjar"/>
                    <attribute name="Implementation-Version" value="${project.version}"/>
                  </manifest>
                  <fileset dir="${entry}"/>
                  <zipfileset src="${gathered}" includes="dev/tipjar/agent/boot/AgentLoader.class"/>
                  <mappedresources enablemultiplemappings="false">
                    <zipfileset src="${gathered}" excludes="dev/tipjar/agent/boot/* META-INF/**"/>
                    <firstmatchmapper>
                      <globmapper from="*.class" to="META-INF/tipjar/*.classdata"/>
                      <globmapper from="*" to="META-INF/tipjar/*"/>
                    </firstmatchmapper>
                  </mappedresources>
                  <zipfileset dir="${maven.multiModuleProjectDirectory}" includes="LICENSE NOTICE" prefix="META-INF/tipjar"/>
                </jar>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
