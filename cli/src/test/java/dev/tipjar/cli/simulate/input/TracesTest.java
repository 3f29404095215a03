package dev.tipjar.cli.simulate.input;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tipjar.cache.trace.TraceEncoder;
import dev.tipjar.cache.trace.TraceEvent;
import dev.tipjar.cache.trace.TraceHeader;
import dev.tipjar.fuzz.Damage;
import dev.tipjar.fuzz.Fuzz;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TracesTest {
  private static final String TABLE = "file,offset,length\né,0,4096\nè,4095,2\né,8192,1\n";
  private static final String TABLE_BLOCKS = "0:0. 1:0 1:1. 0:2.";

  private final List<String> notes = new ArrayList<>();

  @ParameterizedTest
  @ValueSource(
      strings = {
        TABLE,
        "a,0E+00,4e+03\nb,4.095E+03,2\na,8192,1",
        "a,0,4096\nb,4095,2\na,8192,1",
        "FILE;Offset; LENGTH\r\na,x;0;4096,00\r\n\r\n;;\r\nb;4095;2\r\na,x;8192;1\r\n",
        "sep=;\nfile;offset;length\ra;0;4096\rb;4095;2\ra;8192;1\r",
        "Reads, Monday, run 2\n\nlength\tthread\tpath\toffset\n4096\t1\ta\t0\n2\t1\tb\t4095\n1\t\ta\t8192",
        "\"file\", \"offset\", \"length\"\n\"a;1,\", 0, 4096,\n b ,+4095,2.0\n\"a;1,\",8192,1\nc,5,0",
        "file,offset,length\n#a,0,4096\n# note\nb,4095,2\n\uFEFFfile,offset,length\n#a,8192,1",
      })
  void tablesAsPeopleSaveThemGiveTheSameReferences(String text) throws IOException {
    assertThat(read(text.getBytes(UTF_8))).isEqualTo(TABLE_BLOCKS);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"7\n3\n7\n", "*\n 7 \r\n\r\n3\r\n*\r\n# end\r\n7", "Block\n7;\n\"3\";\n7;"})
  void listsAsPeopleSaveThemGiveTheSameReferences(String text) throws IOException {
    assertThat(read(text.getBytes(UTF_8))).isEqualTo("0:7. 0:3. 0:7.");
    assertThat(notes).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, true",
    "UTF-16LE, true",
    "UTF-16BE, true",
    "UTF-16LE, false",
    "UTF-16BE, false",
    "UTF-32LE, true",
    "windows-1252, false"
  })
  void encodingsAndGzipMakeNoDifference(String charset, boolean marked) throws IOException {
    byte[] bytes = ((marked ? "\uFEFF" : "") + TABLE).getBytes(Charset.forName(charset));
    assertThat(read(bytes)).isEqualTo(TABLE_BLOCKS);
    assertThat(read(gzip(bytes))).isEqualTo(TABLE_BLOCKS);
  }

  @Test
  void aTitleIsReported() throws IOException {
    assertThat(read("\n2024 nightly run\n5\n".getBytes(UTF_8))).isEqualTo("0:5.");
    assertThat(notes).containsExactly("line 2 is taken as a title: '2024 nightly run'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '`',
      textBlock =
          """
          1//2x => line 3: the block number '2x' is not a whole number
          1x/2 => line 1: the block number '1x' is not a whole number
          1/oops => line 2: the block number 'oops' is not
          1/-4 => line 2: the block number '-4' is negative
          1/4.000 => line 2: the block number '4.000' is not a whole number
          1/1.04858E+06 => line 2: the block number '1.04858E+06' may be rounded
          a,0,1/Total,0,1 => line 2: this looks like a total
          1/1,234 => line 2: there are 2 fields where one number belongs
          1/99999999999999999999 => line 2: the block number '99999999999999999999' is too large
          1/9000000000000000000 => line 2: the block number 9000000000000000000 is not below 2^62
          a,0,1/b,5 => line 2: the length is missing
          a,0,1/,5,1 => line 2: the file is missing
          a,0,1/b,4,096,1 => line 2: there are 4 fields where 3 belong
          a,zero,1/b,5,1 => line 1: 'a,zero,1' is not a block number, a row of
          a,5/b,5,1 => line 1: 'a,5' is not
          file,start,length/b,5,1 => line 1: 'file,start,length' is not
          file,offset,offset,length => line 1: two columns are named offset
          a,0,1/b,9223372036854775807,9 => line 2: the range ends beyond
          a,0,1/b,0,4000000000000000 => line 2: this heap has room for
          a,0,1/"b,0,1/c,0,1 => line 2:
          file,offset,length => it holds no references
          / => it holds no references
          """)
  void aBadLineGetsItsNumberAndCause(String lines, String message) {
    assertThatThrownBy(() -> read(lines.replace('/', '\n').getBytes(UTF_8)))
        .isInstanceOf(BadTraceException.class)
        .hasMessageStartingWith(message);
  }

  @Test
  void gzipThatIsCutShortIsRefused() throws IOException {
    byte[] whole =
        gzip(
            new SplittableRandom(1)
                .ints(40_000, 0, 1 << 20)
                .mapToObj(block -> block + "\n")
                .collect(Collectors.joining())
                .getBytes(UTF_8));
    for (int length : new int[] {5, 100, whole.length - 100}) {
      assertThatThrownBy(() -> read(Arrays.copyOf(whole, length)))
          .hasMessage("its gzip data is cut short");
    }
  }

  @Test
  void aRecordedTraceGivesItsReadsAndSaysIfItIsIncomplete() throws IOException {
    TraceEncoder encoder = new TraceEncoder(new TraceHeader(0, 1, "Main"));
    encoder.add(recorded("/a", 0, 4096));
    encoder.add(new TraceEvent.Mapped("/c", List.of()));
    encoder.add(recorded("/b", 4095, 2));
    encoder.add(recorded("/a", 8192, 1));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.writeBytes(TraceEncoder.preamble());
    bytes.writeBytes(encoder.takeChunk());
    assertThat(read(bytes.toByteArray())).isEqualTo(TABLE_BLOCKS);
    encoder.end();
    bytes.writeBytes(encoder.takeChunk());
    assertThat(read(bytes.toByteArray())).isEqualTo(TABLE_BLOCKS);
    assertThat(notes).singleElement().asString().contains("cut short");
  }

  @Test
  void damagedTextIsReadOrRefusedInOneLine() {
    List<String> samples =
        List.of(TABLE, "block\n12\n345\n*\n6.0\n", "a title\n\"f;1\";1e3;8192,00\r\n");
    Fuzz.rounds(
        2000,
        random -> {
          String sample = Damage.oneOf(samples, random);
          byte[] bytes =
              switch (random.nextInt(8)) {
                case 0 -> Damage.bytes(gzip(sample.getBytes(UTF_8)), random);
                case 1 -> Damage.bytes(sample.getBytes(UTF_16), random);
                default -> Damage.file(sample, random);
              };
          notes.clear();
          try {
            // With blocks so large, no length that fits a long is a huge trace in its own right.
            return Traces.read(new ByteArrayInputStream(bytes), 1 << 30, notes::add).length() > 0;
          } catch (BadTraceException e) {
            assertThat(e.getMessage()).hasLineCount(1);
            return false;
          }
        });
  }

  private static TraceEvent recorded(String path, long offset, int length) {
    return new TraceEvent.Read(path, offset, length, 1, 1, 0, 0, TraceEvent.Found.HIT, List.of());
  }

  /** Each reference as file:block, with a full stop where a request ends. */
  private String read(byte[] bytes) throws IOException {
    References trace = Traces.read(new ByteArrayInputStream(bytes), 4096, notes::add);
    return IntStream.range(0, trace.length())
        .mapToObj(
            at ->
                trace.fileOf(trace.keyAt(at))
                    + ":"
                    + trace.blockOf(trace.keyAt(at))
                    + (trace.endsRequest(at) ? "." : ""))
        .collect(Collectors.joining(" "));
  }

  private static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }
}
