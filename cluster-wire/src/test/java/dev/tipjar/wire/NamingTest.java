package dev.tipjar.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NamingTest {
  private static final Digest ID = new Digest(1, 2, 3, 4);

  @Test
  void everyPartOfAVersionChangesItsName() {
    List<FileVersion> versions =
        List.of(
            new FileVersion("ab", "c", 1, 1, 1, 1, 0),
            new FileVersion("a", "bc", 1, 1, 1, 1, 0),
            new FileVersion("ab", "d", 1, 1, 1, 1, 0),
            new FileVersion("ab", "c", 2, 1, 1, 1, 0),
            new FileVersion("ab", "c", 1, 2, 1, 1, 0),
            new FileVersion("ab", "c", 1, 1, 2, 1, 0),
            new FileVersion("ab", "c", 1, 1, 1, 2, 0),
            new FileVersion("ab", "c", 1, 1, 1, 1, 2));
    assertThat(versions.stream().map(FileVersion::id)).doesNotHaveDuplicates();
  }

  @Test
  void twoProcessesAgreeOnAVersionOnlyIfItsCtimeIsFinerThanASecond() {
    assertThat(seenBy(1, 5_000_000_001L).isSameStoredFile(seenBy(3, 5_000_000_001L))).isTrue();
    assertThat(seenBy(1, 5_000_000_001L).isSameStoredFile(seenBy(1, 5_000_000_002L))).isFalse();
    assertThat(seenBy(1, 5_000_000_000L).isSameStoredFile(seenBy(1, 5_000_000_000L))).isFalse();
  }

  @Test
  void agentsShareOneNameUnderWhichNoneOfThemUploads() {
    Digest shared = seenBy(1, 7).sharedId();

    assertThat(seenBy(3, 7).sharedId()).isEqualTo(shared);
    assertThat(List.of(shared, seenBy(0, 7).id(), seenBy(1, 7).id(), seenBy(3, 7).id()))
        .doesNotHaveDuplicates();
  }

  @Test
  void aSealHoldsOnlyForItsOwnBytesPlaceAndFile() {
    byte[] page = Pages.seal(ID, 7, Pages.allocate(100));
    assertThat(Pages.isIntact(ID, 7, page)).isTrue();
    assertThat(Pages.isIntact(ID, 8, page)).isFalse();
    assertThat(Pages.isIntact(new Digest(1, 2, 3, 5), 7, page)).isFalse();
    page[99] ^= 1;
    assertThat(Pages.isIntact(ID, 7, page)).isFalse();
    assertThat(Pages.isIntact(ID, 7, new byte[2])).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"localhost:1", "127.0.0.1:17700", "[::1]:65535"})
  void anAddressIsWrittenAsItIsRead(String text) {
    assertThat(Endpoint.parse(text)).hasToString(text);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "host", "17700", ":1", "host:", "host:0", "host:65536", "host:-1"})
  void anAddressNeedsAHostAndAPort(String text) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Endpoint.parse(text))
        .withMessageContaining("HOST:PORT");
  }

  private static FileVersion seenBy(long salt, long ctimeNanos) {
    return new FileVersion("data", "file", 1, 2, 3, ctimeNanos, salt);
  }
}
