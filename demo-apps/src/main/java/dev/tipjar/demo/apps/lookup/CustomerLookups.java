package dev.tipjar.demo.apps.lookup;

import dev.tipjar.demo.apps.Arguments;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;

/** Fetches a list of customers from an H2 database by primary key, over JDBC. */
public final class CustomerLookups {
  static final String QUERY = "SELECT balance, notes FROM customer WHERE id = ?";

  private CustomerLookups() {}

  public static void main(String[] args) throws IOException, SQLException {
    Arguments arguments = new Arguments("DATABASE ID_LIST COUNT", args);
    List<Long> ids = arguments.lines(1, arguments.count(2)).stream().map(Long::valueOf).toList();
    String url = "jdbc:h2:" + arguments.path(0).toAbsolutePath() + ";ACCESS_MODE_DATA=r";
    long balance = 0;
    long checksum = 0;
    try (Connection connection = DriverManager.getConnection(url);
        PreparedStatement query = connection.prepareStatement(QUERY)) {
      for (long id : ids) {
        query.setLong(1, id);
        try (ResultSet row = query.executeQuery()) {
          if (!row.next()) {
            throw new SQLException("no customer " + id);
          }
          balance += row.getLong("balance");
          checksum += row.getString("notes").hashCode();
        }
      }
    }
    System.out.println(ids.size() + " customers, balance " + balance + ", checksum " + checksum);
  }
}
