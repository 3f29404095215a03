package dev.tipjar.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class OutboxTest {
  @Test
  void urgentFramesGoFirstAndWhatExceedsTheLimitIsRefused() throws IOException {
    Outbox outbox = new Outbox(4);
    assertThat(outbox.offer(new byte[] {1, 2}, false)).isTrue();
    assertThat(outbox.offer(new byte[] {3}, true)).isTrue();
    assertThat(outbox.offer(new byte[] {4, 5}, true)).isFalse();
    outbox.close();
    assertThat(outbox.offer(new byte[] {6}, true)).isFalse();
    ByteArrayOutputStream written = new ByteArrayOutputStream();
    outbox.pump(written);
    assertThat(written.toByteArray()).containsExactly(3, 1, 2);
  }
}
