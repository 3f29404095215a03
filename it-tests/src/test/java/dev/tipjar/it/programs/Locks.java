package dev.tipjar.it.programs;

import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.tipjar.Disclosure;
import dev.tipjar.Hints;
import dev.tipjar.it.harness.Data;
import dev.tipjar.it.scenario.Scenario;
import dev.tipjar.it.scenario.Scene;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;

/**
 * Closing any descriptor of a file drops the process's locks on it, and only another process can
 * tell. These scenarios tempt the agent to open and close a locked file.
 */
public final class Locks {

  private static final int FILES = 30;
  private static final int SMALL = 9_001;
  private static final int VICTIM = 14;

  /** Time for the agent to act on a guess. Too little could hide a fault, never invent one. */
  private static final long PAUSE_MILLIS = 100;

  private Locks() {}

  @Scenario(bytes = 1_000_000)
  static void aLockSurvivesPrefetchingOfItsFile(Scene scene) throws Exception {
    try (FileChannel channel = FileChannel.open(scene.file(), READ, WRITE)) {
      scene.check("free at first", !scene.outsider().findsLocked(scene.file()));
      FileLock lock = channel.lock();
      for (long at = 0; at < scene.size(); at += 20_000) {
        channel.read(ByteBuffer.allocate(3_000), at);
      }
      checkLocked(scene, scene.file());
      lock.release();
      scene.check("free once released", !scene.outsider().findsLocked(scene.file()));
    }
  }

  @Scenario(files = FILES, bytes = SMALL)
  static void aLockSurvivesAScanOfItsNeighbours(Scene scene) throws Exception {
    try (FileChannel channel = FileChannel.open(scene.file(VICTIM), WRITE);
        FileLock lock = channel.lock()) {
      scanUpToVictim(scene);
      scanOnAndCheck(scene);
    }
  }

  @Scenario(files = FILES, bytes = SMALL)
  static void aLockOnAFileAlreadyOpenedAheadSurvives(Scene scene) throws Exception {
    scanUpToVictim(scene);
    try (FileChannel channel = FileChannel.open(scene.file(VICTIM));
        FileLock lock = channel.lock(0, Long.MAX_VALUE, true)) {
      scanOnAndCheck(scene);
    }
  }

  @Scenario(files = 2 * FILES, bytes = SMALL)
  static void locksTakenInARaceWithOpeningAheadSurvive(Scene scene) throws Exception {
    int lost = 0;
    for (int index = 0; index + 8 < scene.fileCount(); index++) {
      scene.readIntact(index);
      Path ahead = scene.file(index + 2 + index % 7);
      try (FileChannel channel = FileChannel.open(ahead, WRITE);
          FileLock lock = channel.lock()) {
        Thread.sleep(3);
        lost += scene.outsider().findsLocked(ahead) ? 0 : 1;
      }
    }
    scene.check("no lock is lost", lost == 0);
  }

  @Scenario(files = FILES, bytes = SMALL, setUp = Database.class)
  static void aNativeLockSurvivesAScanOfItsNeighbours(Scene scene) throws Exception {
    try (Connection database = lockedDatabase(scene)) {
      scanUpToVictim(scene);
      scanOnAndCheck(scene);
    }
  }

  @Scenario(files = FILES, bytes = SMALL, setUp = Database.class)
  static void aNativeLockOnAFileAlreadyOpenedAheadSurvives(Scene scene) throws Exception {
    DriverManager.getConnection("jdbc:sqlite::memory:").close(); // Loads the library beforehand.
    scanUpToVictim(scene);
    try (Connection database = lockedDatabase(scene)) {
      scanOnAndCheck(scene);
      // Long enough for a descriptor that was opened in vain to be given up.
      Thread.sleep(1_200);
      checkLocked(scene, scene.file(VICTIM));
    }
  }

  @Scenario(files = FILES, bytes = SMALL, setUp = Database.class)
  static void locksSurviveTheDisclosureOfTheirFilesByName(Scene scene) throws Exception {
    try (Connection database = lockedDatabase(scene);
        FileChannel channel = FileChannel.open(scene.file(1), WRITE);
        FileLock lock = channel.lock()) {
      try (Disclosure plan = Hints.open()) {
        for (int index = 0; index < FILES; index++) {
          plan.file(scene.file(index));
        }
        scene.readIntact(0);
        Thread.sleep(PAUSE_MILLIS);
      }
      checkLocked(scene, scene.file(VICTIM));
      checkLocked(scene, scene.file(1));
    }
  }

  private static void scanUpToVictim(Scene scene) throws IOException {
    for (int index = 0; index < VICTIM - 2; index++) {
      scene.readIntact(index);
    }
  }

  /** The application itself never opens the victim here, which would rightly drop the lock. */
  private static void scanOnAndCheck(Scene scene) throws Exception {
    checkLocked(scene, scene.file(VICTIM));
    for (int index = VICTIM - 2; index < FILES; index++) {
      if (index != VICTIM) {
        scene.readIntact(index);
      }
    }
    checkLocked(scene, scene.file(VICTIM));
  }

  private static void checkLocked(Scene scene, Path file) throws Exception {
    Thread.sleep(PAUSE_MILLIS);
    scene.check(file.getFileName() + " is still locked", scene.outsider().findsLocked(file));
  }

  private static Connection lockedDatabase(Scene scene) throws SQLException {
    return connect(scene.file(VICTIM), "begin exclusive");
  }

  private static Connection connect(Path file, String sql) throws SQLException {
    Connection connection = DriverManager.getConnection("jdbc:sqlite:" + file);
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
    return connection;
  }

  /** Makes the victim an SQLite database, which native code will lock. */
  public static final class Database implements Data.Writer {
    @Override
    public void writeInto(Path directory) throws IOException, SQLException {
      Path file = directory.resolve("0" + VICTIM);
      Files.delete(file);
      connect(file, "create table notes (text)").close();
    }
  }
}
