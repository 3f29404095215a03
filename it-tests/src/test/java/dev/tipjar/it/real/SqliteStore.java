package dev.tipjar.it.real;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tipjar.it.harness.Children;
import dev.tipjar.it.harness.Data;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.sqlite.SQLiteErrorCode;

/**
 * Holds transactions open on SQLite databases that lie among numbered files, and reads those files
 * in order, so that each database looks like the next one. A rival process then tries to write.
 */
public final class SqliteStore {

  static final int DATABASES = 8;

  /** Lists the databases that the device was asked to open before SQLite had been told of them. */
  static final String OPENED_AHEAD = "opened-ahead";

  private static final int FILES = 40;
  private static final int DATABASE_AT = 30;
  private static final int FILE_BYTES = 9_000;

  /** Time for the agent to give up its descriptors. Too little could hide a fault, not make one. */
  private static final long IDLE_MILLIS = 2_500;

  private SqliteStore() {}

  /** Takes the directory, and the device's log of requests. */
  public static void main(String[] arguments) throws Exception {
    Path root = Path.of(arguments[0]);
    DriverManager.getConnection("jdbc:sqlite::memory:").close(); // Loads the library.
    Process rival = Rival.start();
    Children.outwaitPause();
    List<Connection> held = new ArrayList<>();
    List<String> openedAhead = new ArrayList<>();
    for (int index = 0; index < DATABASES; index++) {
      // Half are locked before the agent can think of them, and half after it has.
      int lockAt = index % 2 == 0 ? 0 : DATABASE_AT - 1;
      readNeighbours(root, index, 0, lockAt);
      if (Files.readAllLines(Path.of(arguments[1])).contains("open /" + name(index, DATABASE_AT))) {
        openedAhead.add(name(index, DATABASE_AT));
      }
      held.add(connect(database(root, index), "begin immediate", "insert into log values (1)"));
      readNeighbours(root, index, lockAt, FILES);
    }
    Files.write(Path.of(OPENED_AHEAD), openedAhead);
    Thread.sleep(IDLE_MILLIS);
    new ProcessBuilder("true").start().waitFor();
    for (int index = 0; index < DATABASES; index++) {
      try (Connection connection = held.get(index);
          Statement statement = connection.createStatement()) {
        String during = Rival.ask(rival, database(root, index));
        statement.execute("commit");
        String after = Rival.ask(rival, database(root, index));
        ResultSet state =
            statement.executeQuery(
                "select count(*), min(integrity_check) from log, pragma_integrity_check");
        System.out.println(during + " " + after + " " + state.getInt(1) + " " + state.getString(2));
      }
    }
    rival.getOutputStream().close();
    rival.waitFor();
  }

  static void create(Path root) throws IOException, SQLException {
    for (int index = 0; index < DATABASES; index++) {
      Files.createDirectories(database(root, index).getParent());
      for (int file = 0; file < FILES; file++) {
        if (file != DATABASE_AT) {
          Files.write(root.resolve(name(index, file)), Data.bytes(name(index, file), FILE_BYTES));
        }
      }
      connect(database(root, index), "create table log (writer)").close();
    }
  }

  private static void readNeighbours(Path root, int index, int from, int to) throws IOException {
    for (int file = from; file < to; file++) {
      String name = name(index, file);
      if (file != DATABASE_AT
          && !Arrays.equals(Files.readAllBytes(root.resolve(name)), Data.bytes(name, FILE_BYTES))) {
        throw new IllegalStateException("wrong bytes in " + name);
      }
    }
  }

  private static Path database(Path root, int index) {
    return root.resolve(name(index, DATABASE_AT));
  }

  private static String name(int index, int file) {
    return "set%d/part-%03d".formatted(index, file);
  }

  private static Connection connect(Path file, String... commands) throws SQLException {
    Connection connection = DriverManager.getConnection("jdbc:sqlite:" + file + "?busy_timeout=0");
    try (Statement statement = connection.createStatement()) {
      for (String command : commands) {
        statement.execute(command);
      }
    } catch (SQLException e) {
      connection.close();
      throw e;
    }
    return connection;
  }

  /** A second process, with no agent, that tries to add a row to each database it is given. */
  public static final class Rival {

    private Rival() {}

    /** Takes a path on each line, and answers on a line. */
    public static void main(String[] unused) throws IOException, SQLException {
      BufferedReader paths = new BufferedReader(new InputStreamReader(System.in, UTF_8));
      for (String path = paths.readLine(); path != null; path = paths.readLine()) {
        try {
          connect(Path.of(path), "insert into log values (2)").close();
          System.out.println("written");
        } catch (SQLException e) {
          System.out.println(e.getErrorCode() == SQLiteErrorCode.SQLITE_BUSY.code ? "busy" : e);
        }
      }
    }

    static Process start() throws IOException {
      return new ProcessBuilder(
              System.getProperty("java.home") + "/bin/java",
              "--enable-native-access=ALL-UNNAMED",
              "-cp",
              System.getProperty("java.class.path"),
              Rival.class.getName())
          .redirectError(ProcessBuilder.Redirect.INHERIT)
          .start();
    }

    static String ask(Process rival, Path database) throws IOException {
      new PrintStream(rival.getOutputStream(), true, UTF_8).println(database);
      return rival.inputReader(UTF_8).readLine();
    }
  }
}
