// expect: pass
// needs: com.zaxxer:HikariCP:6.3.0 com.h2database:h2:2.3.232 org.slf4j:slf4j-api:2.0.17
// varies: yes
// runs: 30
import java.util.*;
import java.util.concurrent.*;

import com.zaxxer.hikari.*;
import java.sql.*;

/** Three threads share two connections to a database in memory. */
public class HikariWithH2 {
  public static void main(String[] args) throws Exception {
    HikariConfig config = new HikariConfig();
    config.setJdbcUrl("jdbc:h2:mem:test");
    config.setMaximumPoolSize(2);
    try (HikariDataSource source = new HikariDataSource(config)) {
      try (Connection connection = source.getConnection()) { connection.createStatement().execute("create table t(id identity, who int)"); }
      List<Callable<Boolean>> inserts = new ArrayList<>();
      for (int who : List.of(1, 2, 3)) {
        inserts.add(() -> { try (Connection connection = source.getConnection()) { return connection.createStatement().execute("insert into t(who) values(" + who + ")"); } });
      }
      ExecutorService pool = Executors.newFixedThreadPool(3);
      for (Future<Boolean> insert : pool.invokeAll(inserts)) insert.get();
      pool.shutdown();
      try (Connection connection = source.getConnection(); ResultSet rows = connection.createStatement().executeQuery("select who from t order by id")) {
        for (int i = 0; i < 3; i++) { assert rows.next(); System.out.print(rows.getInt(1)); }
      }
    }
  }
}
