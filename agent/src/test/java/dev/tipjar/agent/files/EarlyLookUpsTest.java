package dev.tipjar.agent.files;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.agent.os.FileKey;
import dev.tipjar.agent.os.Stat;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Which names reach the kernel ahead of the application, on a mount at /mnt. */
class EarlyLookUpsTest implements Namespace {
  private static final int FILE = 0x8000;
  private static final int DIRECTORY = 0x4000;
  private static final int LINK = 0xA000;
  private static final long HOUR = 3_600_000;

  private final Map<String, Stat> tree = new TreeMap<>();
  private final Map<String, String> links = new HashMap<>();
  private final List<String> lookedUp = new ArrayList<>();
  private final List<String> listed = new ArrayList<>();
  private Runnable duringListing = () -> {};
  private long now = 1000 * HOUR;
  private EarlyLookUps early = new EarlyLookUps(this, () -> now, false, 1000);

  @BeforeEach
  void makeAQuietTree() {
    put("/mnt", DIRECTORY, HOUR);
    put("/mnt/d", DIRECTORY, HOUR);
    put("/mnt/d/a", FILE, HOUR);
    put("/mnt/d/b", FILE, HOUR);
  }

  @Test
  void aListedFileInAQuietDirectoryIsFoundWithOneListing() {
    assertThat(early.find("/mnt/d/a", false).stat()).isEqualTo(tree.get("/mnt/d/a"));
    now += 5000;
    assertThat(early.find("/mnt/d/b", false)).isNotNull();
    assertThat(listed).containsExactly("/mnt", "/mnt/d");
  }

  @Test
  void directoriesThatTheApplicationHasBeenThroughAreNotListedAgain() {
    early.opened("/mnt/d/a");
    assertThat(early.find("/mnt/d/b", false)).isNotNull();
    assertThat(listed).containsExactly("/mnt/d");
  }

  @Test
  void noMissingNameIsLookedUpOnTheWayOrAtTheEnd() {
    link("/mnt/d/dangling", "/mnt/d/later");
    link("/mnt/elsewhere", "/mnt/part-8");
    for (String path :
        List.of("d/c", "part-7/data", "part-7/../d/a", "d/dangling", "elsewhere/data")) {
      assertThat(early.find("/mnt/" + path, false)).as(path).isNull();
    }
    assertThat(lookedUp).isNotEmpty().allMatch(tree::containsKey);
  }

  @Test
  void aLinkLeadsToItsTargetsOwnName() {
    link("/mnt/shard", "/mnt/d/a");
    link("/mnt/loop", "/mnt/loop");
    assertThat(early.find("/mnt/shard", false).path()).isEqualTo("/mnt/d/a");
    assertThat(early.find("/mnt/shard", true).path()).isEqualTo("/mnt/d/a");
    assertThat(early.find("/mnt/loop", false)).isNull();
  }

  @Test
  void aDirectoryIsLeftAloneUntilItHasBeenQuietForAMinute() {
    put("/mnt/d", DIRECTORY, 50_000);
    assertThat(early.find("/mnt/d/a", false)).isNull();
    assertThat(early.list("/mnt/d", 10)).isEmpty();
    assertThat(listed).doesNotContain("/mnt/d");
    assertThat(lookedUp).doesNotContain("/mnt/d/a");
    now += 10_001;
    assertThat(early.find("/mnt/d/a", false)).isNotNull();
  }

  @Test
  void aYoungFileStopsLookAheadInItsDirectory() {
    put("/mnt/d/a", FILE, 1000);
    assertThat(early.find("/mnt/d/a", false)).isNull();
    assertThat(early.find("/mnt/d/b", false)).isNull();
    assertThat(early.isStillQuiet("/mnt/d/b")).isFalse();
    assertThat(lookedUp).doesNotContain("/mnt/d/b");
    now += 60_000;
    assertThat(early.find("/mnt/d/b", false)).isNotNull();
  }

  @Test
  void aListingDoesNotOutliveAChangeOfItsDirectory() {
    early.find("/mnt/d/a", false);
    tree.remove("/mnt/d/b");
    put("/mnt/d", DIRECTORY, 0);
    now += 120_000;
    assertThat(early.find("/mnt/d/b", false)).isNull();
    assertThat(lookedUp).doesNotContain("/mnt/d/b");
  }

  @Test
  void aChangeThatOnlyTheListingBringsToLightStopsLookAhead() {
    early.opened("/mnt/d/a");
    duringListing = () -> put("/mnt/d", DIRECTORY, 0);
    assertThat(early.find("/mnt/d/b", false)).isNull();
    assertThat(lookedUp).doesNotContain("/mnt/d/b");
  }

  @Test
  void theApplicationsOwnDeleteMakesADirectoryBusyAtOnce() {
    early.find("/mnt/d/a", false);
    early.removing("/mnt/d/a");
    assertThat(early.find("/mnt/d/b", false)).isNull();
  }

  @Test
  void strictTouchesOnlyWhatIsDisclosed() {
    early = new EarlyLookUps(this, () -> now, true, 1000);
    assertThat(early.find("/mnt/d/a", false)).isNull();
    assertThat(early.list("/mnt/d", 10)).isEmpty();
    assertThat(early.find("/mnt/d/b", true)).isNotNull();
    assertThat(lookedUp).containsExactly("/mnt/d/b");
    assertThat(listed).isEmpty();
  }

  @Override
  public boolean isInScope(String path) {
    return path.startsWith("/mnt");
  }

  @Override
  public boolean isMountPoint(String path) {
    return path.equals("/mnt");
  }

  @Override
  public Stat lookUp(String path) {
    String name = path.endsWith("/.") ? path.substring(0, path.length() - 2) : path;
    lookedUp.add(name);
    return tree.get(name);
  }

  @Override
  public String targetOf(String link) {
    return links.get(link);
  }

  @Override
  public List<String> list(String directory, int limit) {
    listed.add(directory);
    duringListing.run();
    return tree.keySet().stream()
        .filter(path -> Directories.parentOf(path).equals(directory))
        .map(Directories::nameOf)
        .toList();
  }

  private void link(String path, String target) {
    put(path, LINK, HOUR);
    links.put(path, target);
  }

  private void put(String path, int mode, long ageMillis) {
    long nanos = (now - ageMillis) * 1_000_000;
    tree.put(path, new Stat(new FileKey(1, path.hashCode()), mode, 10, nanos, nanos));
  }
}
