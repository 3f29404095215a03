package dev.tipjar.it.real;

import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import javax.management.ObjectName;

/** An H2 table whose rows follow from their keys, so that any reader can check them. */
public final class H2Store {

  static final int FIRST_ROWS = 30_000;
  static final int COMMITS_BEFORE_THE_KILL = 600;
  static final String STATS_BEFORE_THE_KILL = "before-the-kill.json";

  private final String url;
  private final AtomicInteger nextKey = new AtomicInteger(FIRST_ROWS);
  private final CountDownLatch commits = new CountDownLatch(COMMITS_BEFORE_THE_KILL);
  private final CountDownLatch scans = new CountDownLatch(1);

  private interface Step {
    void take(Connection connection, Random random) throws SQLException;
  }

  /** With no write delay, H2 promises that a commit is in the file when it returns. */
  H2Store(Path directory) {
    url = "jdbc:h2:" + directory.resolve("store") + ";WRITE_DELAY=0;CACHE_SIZE=1024";
  }

  /** Takes the directory, and "work" or "list". */
  public static void main(String[] arguments) throws Exception {
    H2Store store = new H2Store(Path.of(arguments[0]));
    if (arguments[1].equals("work")) {
      store.workUntilKilled();
    } else {
      store.listNewKeys();
    }
  }

  void create() throws SQLException {
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement()) {
      statement.execute("create table item (id int primary key, payload varbinary)");
      connection.setAutoCommit(false);
      for (int key = 0; key < FIRST_ROWS; key++) {
        put(connection, key);
      }
      connection.commit();
    }
  }

  /** Prints each key once it is committed, and dies by SIGKILL in full flow. */
  private void workUntilKilled() throws Exception {
    for (int writer = 0; writer < 4; writer++) {
      repeat(this::write, writer);
    }
    repeat(this::scan, 0);
    repeat((connection, random) -> select(connection, random.nextInt(FIRST_ROWS), 1), -1);
    commits.await();
    scans.await();
    Object stats =
        ManagementFactory.getPlatformMBeanServer()
            .invoke(new ObjectName("dev.tipjar:type=Agent"), "stats", null, null);
    Files.writeString(Path.of(STATS_BEFORE_THE_KILL), stats.toString());
    new ProcessBuilder("sh", "-c", "kill -9 " + ProcessHandle.current().pid()).start().waitFor();
  }

  private void write(Connection connection, Random random) throws SQLException {
    int key = nextKey.getAndIncrement();
    connection.setAutoCommit(false);
    put(connection, random.nextInt(FIRST_ROWS));
    put(connection, key);
    connection.commit();
    System.out.println(key);
    commits.countDown();
  }

  private void scan(Connection connection, Random unused) throws SQLException {
    select(connection, 0, FIRST_ROWS);
    scans.countDown();
  }

  private void listNewKeys() throws SQLException {
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement()) {
      select(connection, 0, FIRST_ROWS);
      ResultSet rows = statement.executeQuery("select * from item where id >= " + FIRST_ROWS);
      while (rows.next()) {
        System.out.println(checkedKey(rows));
      }
    }
  }

  private void repeat(Step step, int seed) throws SQLException {
    Connection connection = DriverManager.getConnection(url + ";LOCK_TIMEOUT=60000");
    Runnable loop =
        () -> {
          try {
            for (Random random = new Random(seed); true; ) {
              step.take(connection, random);
            }
          } catch (SQLException | RuntimeException e) {
            e.printStackTrace();
            Runtime.getRuntime().halt(1);
          }
        };
    new Thread(loop).start();
  }

  private static void put(Connection connection, int key) throws SQLException {
    try (PreparedStatement merge = connection.prepareStatement("merge into item values (?, ?)")) {
      merge.setInt(1, key);
      merge.setBytes(2, payload(key));
      merge.executeUpdate();
    }
  }

  private static void select(Connection connection, int from, int count) throws SQLException {
    String sql = "select * from item where id >= ? and id < ? order by id";
    try (PreparedStatement query = connection.prepareStatement(sql)) {
      query.setInt(1, from);
      query.setInt(2, from + count);
      ResultSet rows = query.executeQuery();
      for (int key = from; key < from + count; key++) {
        if (!rows.next() || checkedKey(rows) != key) {
          throw new IllegalStateException("row " + key + " is missing");
        }
      }
    }
  }

  private static int checkedKey(ResultSet row) throws SQLException {
    int key = row.getInt(1);
    if (!Arrays.equals(row.getBytes(2), payload(key))) {
      throw new IllegalStateException("row " + key + " is damaged");
    }
    return key;
  }

  private static byte[] payload(int key) {
    byte[] payload = new byte[500];
    new Random(key).nextBytes(payload);
    return payload;
  }
}
