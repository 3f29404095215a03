package dev.tipjar.it.contract;

import static dev.tipjar.it.harness.Jdk.JDK_17;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.it.harness.Data;
import dev.tipjar.it.harness.Fork;
import dev.tipjar.it.harness.RealMount;
import dev.tipjar.it.harness.Run;
import java.util.zip.CRC32;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A client that streams a file starts its stream again for each read that arrives out of order, and
 * throws away what was on its way. The agent's parallel reads must not cause that.
 */
class WireIT {
  private static final String NAME = "input.bin";
  private static final int FILE_BYTES = 128 << 20;
  private static final Data DATA = new Data().file(NAME, FILE_BYTES);
  private static final String CHECKSUM = checksum();

  /** Long, so that a busy machine cannot blur the difference between a request and a stream. */
  private static final String ROUND_TRIP = ",rtt_us=20000";

  @ParameterizedTest(name = "{0}, reads of {1} KiB")
  @CsvSource({
    "rclone-s3, 64",
    "rclone-s3, 4096",
    "rclone-webdav, 64",
    "rclone-webdav, 4096",
    "sshfs, 64",
    "s3fs, 4096"
  })
  void aFileReadInOrderCrossesTheWireOnce(String client, int readKibibytes) {
    Run run =
        Fork.of(JDK_17, WholeFile.class, "{}/" + NAME, String.valueOf(readKibibytes << 10))
            .onSlow(client + ROUND_TRIP, DATA)
            .agent()
            .run()
            .assertClean();

    assertThat(run.stdout()).isEqualTo(CHECKSUM);
    assertThat(run.stats().enabled()).isTrue();
    assertThat(run.stats().count("reads")).as("reads that the engine saw").isPositive();
    RealMount.Wire wire = RealMount.wireOf(run);
    assertThat(wire.bytes())
        .as("%s in %s", wire, run.directory())
        .isBetween((long) FILE_BYTES, (long) (1.15 * FILE_BYTES));
  }

  private static String checksum() {
    CRC32 crc = new CRC32();
    crc.update(Data.bytes(NAME, FILE_BYTES));
    return String.valueOf(crc.getValue());
  }
}
