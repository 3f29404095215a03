package dev.tipjar.agent.os;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.agent.os.MountTable.Mount;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a mount's type and options promise. The options are spelled as Linux 6.1 prints them. */
class SharingTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "nfs host:/srv rw,vers=3,hard                                   | CHECKED_AT_OPEN",
        "nfs4 host:/ rw,vers=4.2,acregmin=1,acregmax=2                  | CHECKED_AT_OPEN",
        "nfs4 host:/ rw,vers=4.2,hard,nocto                             | UNCHECKED",
        "nfs host:/srv rw,sync,vers=3,acregmin=0,acregmax=0,hard,noac   | COHERENT",
        "nfs4 host:/ rw,acregmin=0,acregmax=0,acdirmin=0,acdirmax=0     | COHERENT",
        "cifs //host/srv rw,vers=3.1.1,cache=strict,actimeo=1           | COHERENT",
        "cifs //host/srv rw,vers=3.1.1,cache=none,actimeo=1             | COHERENT",
        "cifs //host/srv rw,vers=3.1.1,cache=loose,actimeo=1            | UNCHECKED",
        "smb3 //host/srv rw,vers=3.1.1,cache=loose,actimeo=0            | COHERENT",
        "fuse.sshfs host:/srv rw,user_id=0                              | UNCHECKED",
        "fuse.rclone :s3:bucket ro,user_id=0                            | UNCHECKED",
        "fuse /dev/fuse rw,user_id=0                                    | UNCHECKED",
        "fuse  rw,user_id=0                                             | UNCHECKED",
        "fuse /home/plain rw,user_id=0                                  | LOCAL",
        "fuse.mergerfs one:two rw,user_id=0                             | LOCAL",
        "fuseblk /dev/sdb1 rw,user_id=0                                 | LOCAL",
        "9p host rw,sync,dirsync,trans=tcp                              | UNCHECKED",
        "virtiofs share rw                                              | UNCHECKED",
        "tracefs tracefs rw                                             | NOT_STORAGE",
        "newfs somewhere rw                                             | UNKNOWN"
      })
  void theOptionsDecideWhatAMountPromises(String line, Sharing expected) {
    assertThat(mount(line).sharing()).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"wekafs", "panfs", "afs", "vboxsf", "ecryptfs", "lustre"})
  void theKernelAnswersForStorageThatPromisesFreshReads(String type) {
    Mount mount = mount(type + " source rw");
    assertThat(mount.isStorage()).isTrue();
    assertThat(mount.isAnswerable("auto")).isFalse();
  }

  @Test
  void someOptionsLeaveNothingInTheKernel() {
    assertThat(mount("nfs4 host:/ rw,lookupcache=none").keepsNames()).isFalse();
    assertThat(mount("nfs4 host:/ rw,lookupcache=pos").keepsNames()).isTrue();
    assertThat(mount("cifs //host/srv rw,cache=none").keepsPages()).isFalse();
    assertThat(mount("cifs //host/srv rw,cache=strict").keepsPages()).isTrue();
  }

  private static Mount mount(String line) {
    return MountTable.parse("24 21 0:41 / /mnt rw - " + line + "\n").byPath("/mnt");
  }
}
