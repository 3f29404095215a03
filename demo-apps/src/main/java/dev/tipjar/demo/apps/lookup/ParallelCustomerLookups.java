package dev.tipjar.demo.apps.lookup;

import dev.tipjar.demo.apps.Arguments;
import dev.tipjar.demo.apps.Parallel;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;

/** {@link CustomerLookups} rewritten to query on many threads, each with its own connection. */
public final class ParallelCustomerLookups {
  private record Totals(long balance, long checksum) {}

  private ParallelCustomerLookups() {}

  public static void main(String[] args) throws IOException, SQLException {
    Arguments arguments = new Arguments("DATABASE ID_LIST COUNT", args);
    List<String> ids = arguments.lines(1, arguments.count(2));
    String url = "jdbc:h2:" + arguments.path(0).toAbsolutePath() + ";ACCESS_MODE_DATA=r";
    try (Connection keepsDatabaseOpen = DriverManager.getConnection(url)) {
      List<Totals> shares = Parallel.map(Parallel.shares(ids), share -> lookUp(url, share));
      long balance = shares.stream().mapToLong(Totals::balance).sum();
      long checksum = shares.stream().mapToLong(Totals::checksum).sum();
      System.out.println(ids.size() + " customers, balance " + balance + ", checksum " + checksum);
    }
  }

  private static Totals lookUp(String url, List<String> ids) throws IOException {
    long balance = 0;
    long checksum = 0;
    try (Connection connection = DriverManager.getConnection(url);
        PreparedStatement query = connection.prepareStatement(CustomerLookups.QUERY)) {
      for (String id : ids) {
        query.setLong(1, Long.parseLong(id));
        try (ResultSet row = query.executeQuery()) {
          if (!row.next()) {
            throw new IOException("no customer " + id);
          }
          balance += row.getLong("balance");
          checksum += row.getString("notes").hashCode();
        }
      }
    } catch (SQLException e) {
      throw new IOException(e.getMessage(), e);
    }
    return new Totals(balance, checksum);
  }
}
