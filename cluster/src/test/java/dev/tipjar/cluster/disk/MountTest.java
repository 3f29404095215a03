package dev.tipjar.cluster.disk;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MountTest {
  private static final String ROOT = "310 1 254:0 / / rw shared:1 - ext4 /dev/sda1 rw";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          xfs /dev/md0 rw,noquota                 | LOCAL
          tmpfs tmpfs rw,size=4k                  | LOCAL
          nfs4 server:/data rw,vers=4.2           | CHECKS_AT_OPEN
          cifs //server/data rw,cache=strict      | CHECKS_AT_OPEN
          nfs server:/data rw,nocto,vers=3        | UNCHECKED
          cifs //server/data rw,cache=loose       | UNCHECKED
          fuse.rclone bucket: rw,user_id=0        | UNCHECKED
          fuse /dev/fuse rw,user_id=0             | UNCHECKED
          virtiofs host rw                        | UNCHECKED
          ext4                                    | UNCHECKED
          """)
  void aMountIsBelievedOnlyAsFarAsItsKindPromises(String ending, Mount expected) {
    List<String> table = List.of(ROOT, "31 310 0:50 / /mnt/a\\040-\\040b rw - " + ending);

    assertThat(Mount.in(table, "31")).isEqualTo(expected);
  }

  @Test
  void aMountThatIsNotListedIsNotBelieved() {
    assertThat(Mount.in(List.of(ROOT), "31")).isEqualTo(Mount.UNCHECKED);
  }
}
