package dev.tipjar.agent.disclosure;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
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
    byte[] whole = WeavingLoader.classFile(Annotated.Hostile.class.getName());
    Random random = new Random(3);
    for (int round = 0; round < 20_000; round++) {
      byte[] damaged = Arrays.copyOf(whole, random.nextInt(whole.length));
      for (int flips = random.nextInt(4); flips > 0 && damaged.length > 0; flips--) {
        damaged[random.nextInt(damaged.length)] = (byte) random.nextInt(256);
      }

      assertThat(ConstantPool.holds(damaged, WANTED)).isFalse();
    }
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
