package dev.tipjar.it.real;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import dev.tipjar.it.harness.Data;
import dev.tipjar.it.harness.Fork;
import dev.tipjar.it.harness.Jdk;
import dev.tipjar.it.harness.OldestAndNewestJdk;
import dev.tipjar.it.harness.Project;
import dev.tipjar.it.harness.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;

/** javac and Maven build the same bytes, with the agent or without. */
@Tag("soak")
class BuildToolsIT {

  private static final String SOURCES = "src/main/java";
  private static final int CLASSES = 300;
  private static final Path LIBRARY = Project.locationOf(Gson.class);

  /** Takes its package, its number and a constant. */
  private static final String SOURCE =
      """
      package p%d;

      public class C%d {
        public String json() {
          return new com.google.gson.Gson().toJson("%s");
        }
      }
      """;

  /** Only the repository of the build that runs this test is asked for anything. */
  private static final String SETTINGS =
      """
      <settings><mirrors><mirror>
        <id>here</id><mirrorOf>*</mirrorOf><url>%s</url>
      </mirror></mirrors></settings>
      """;

  private static final String POM =
      """
      <project>
        <modelVersion>4.0.0</modelVersion>
        <groupId>example</groupId><artifactId>small</artifactId><version>1</version>
        <properties>
          <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
          <project.build.outputTimestamp>2026-01-01T00:00:00Z</project.build.outputTimestamp>
          <maven.compiler.source>17</maven.compiler.source>
          <maven.compiler.target>17</maven.compiler.target>
        </properties>
        <dependencies><dependency><groupId>com.google.code.gson</groupId>%s</dependency></dependencies>
        <build><plugins>
          <plugin>%s</plugin>
          <plugin>%s</plugin>
        </plugins></build>
      </project>
      """;

  @ParameterizedTest
  @OldestAndNewestJdk
  void javacWritesTheSameClasses(Jdk jdk) throws IOException {
    Data data = sources().with(root -> Files.copy(LIBRARY, root.resolve("library.jar")));
    List<String> words = new ArrayList<>(List.of("-m", "jdk.compiler/com.sun.tools.javac.Main"));
    words.addAll(List.of("-cp", "{}/library.jar", "-d", "classes"));
    for (Path source : Trees.files(data.directory().resolve(SOURCES))) {
      words.add("{}/" + SOURCES + "/" + source);
    }
    Fork javac = Fork.java(jdk, words.toArray(String[]::new));

    Run alone = javac.onLocalDisk(data).run().assertClean();
    Run run = javac.onSlow("nas", data).agent().run().assertClean();

    run.stats().assertPrefetched();
    assertThat(Trees.checksums(run.directory().resolve("classes")))
        .hasSize(CLASSES)
        .isEqualTo(Trees.checksums(alone.directory().resolve("classes")));
  }

  @ParameterizedTest
  @OldestAndNewestJdk
  void mavenBuildsTheSameJarOffline(Jdk jdk) throws IOException {
    Data data = sources().with(BuildToolsIT::writeProject);
    Path target = data.directory().resolve("target");
    // This also fills the project's own repository.
    Run alone = maven(jdk, "--lax-checksums").onLocalDisk(data).run();
    assertThat(alone.exitCode()).as(alone.stdout()).isZero();
    Path expected = alone.directory().resolve("target");
    data.with(root -> Files.move(target, expected));

    Run run = maven(jdk, "--offline").onSlow("nas", data).agent().run();

    assertThat(run.exitCode()).as(run.stdout()).isZero();
    assertThat(run.stderr()).isEqualTo(alone.stderr());
    run.stats().assertPrefetched();
    assertThat(target.resolve("small-1.jar"))
        .hasSameBinaryContentAs(expected.resolve("small-1.jar"));
    assertThat(Trees.files(target)).hasSizeGreaterThan(CLASSES).isEqualTo(Trees.files(expected));
  }

  private static Data sources() {
    return new Data().with(root -> writeSources(root.resolve(SOURCES)));
  }

  private static void writeSources(Path root) throws IOException {
    for (int number = 0; number < CLASSES; number++) {
      Path folder = Files.createDirectories(root.resolve("p" + number % 3));
      String constant = HexFormat.of().formatHex(Data.bytes("C" + number, 30 * number));
      Files.writeString(
          folder.resolve("C" + number + ".java"), SOURCE.formatted(number % 3, number, constant));
    }
  }

  private static void writeProject(Path root) throws IOException {
    Path repository = Path.of(System.getProperty("localRepository"));
    Files.writeString(root.resolve("settings.xml"), SETTINGS.formatted(repository.toUri()));
    Files.writeString(
        root.resolve("pom.xml"),
        POM.formatted(
            asInThisBuild("gson"),
            asInThisBuild("maven-compiler-plugin"),
            asInThisBuild("maven-jar-plugin")));
  }

  /** The name and version of an artifact, which this build has therefore fetched. */
  private static String asInThisBuild(String artifact) throws IOException {
    Matcher declaration =
        Pattern.compile("<artifactId>" + artifact + "</artifactId>\\s*<version>.*</version>")
            .matcher(
                Files.readString(Project.ROOT.resolve("pom.xml"))
                    + Files.readString(Project.ROOT.resolve("it-tests/pom.xml")));
    assertThat(declaration.find()).as("a version of %s", artifact).isTrue();
    return declaration.group();
  }

  /** Starts Maven as its script does. */
  private static Fork maven(Jdk jdk, String mode) {
    Path home = Path.of(System.getProperty("maven.home"));
    String launcher = "org.codehaus.plexus.classworlds.launcher.Launcher";
    String words = " -B -q -s {}/settings.xml -gs {}/settings.xml -f {}/pom.xml ";
    return Fork.java(jdk, (launcher + words + mode + " compiler:compile jar:jar").split(" "))
        .classPath(home.resolve("boot/*"))
        .jvm("-Dmaven.home=" + home, "-Dclassworlds.conf=" + home.resolve("bin/m2.conf"))
        .jvm("-Dmaven.multiModuleProjectDirectory={}", "-Dmaven.repo.local={}/repository");
  }
}
