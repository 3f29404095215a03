package dev.tipjar.agent.disclosure;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.fuzz.Damage;
import dev.tipjar.fuzz.Fuzz;
import java.io.IOException;
import java.net.URI;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;

class ConstantPoolTest {

  private static final byte[] WANTED = Disclosures.ANNOTATION.getBytes(US_ASCII);

  @Test
  void findsAStringAddedAtTheVeryEndOfRealPoolsAndNoNearMiss() throws IOException {
    List<Path> classes;
    try (Stream<Path> files =
        Files.list(
            FileSystems.getFileSystem(URI.create("jrt:/"))
                .getPath("/modules/java.base/java/util/stream"))) {
      classes = files.toList();
    }
    assertThat(classes).hasSizeGreaterThan(100);
    for (Path path : classes) {
      byte[] plain = Files.readAllBytes(path);

      assertThat(ConstantPool.holds(plain, WANTED)).isFalse();
      assertThat(ConstantPool.holds(with(plain, Disclosures.ANNOTATION + "x"), WANTED)).isFalse();
      assertThat(ConstantPool.holds(with(plain, Disclosures.ANNOTATION), WANTED)).isTrue();
    }
  }

  @Test
  void neverThrowsOnADamagedClassAndNeverFindsWhatIsNotThere() {
    byte[] whole =
        with(WeavingLoader.classFile(Annotated.Hostile.class.getName()), Disclosures.ANNOTATION);
    Fuzz.rounds(
        10_000,
        random -> {
          byte[] damaged = Damage.bytes(whole, random);
          boolean found = ConstantPool.holds(damaged, WANTED);
          assertThat(!found || new String(damaged, US_ASCII).contains(Disclosures.ANNOTATION))
              .isTrue();
          return found;
        });
  }

  private static byte[] with(byte[] classFile, String text) {
    ClassReader reader = new ClassReader(classFile);
    ClassWriter writer = new ClassWriter(reader, 0);
    reader.accept(writer, 0);
    writer.newConst(Math.PI);
    writer.newUTF8(text);
    return writer.toByteArray();
  }
}
