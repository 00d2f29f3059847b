// expect: pass
// needs: ch.qos.logback:logback-classic:1.5.18 ch.qos.logback:logback-core:1.5.18 org.slf4j:slf4j-api:2.0.17
// varies: yes
// runs: 100
import ch.qos.logback.classic.*;

/** Two threads log to the console through a queue. */
public class LogbackAsync {
  public static void main(String[] args) throws Exception {
    Logger root = (Logger) org.slf4j.LoggerFactory.getLogger("ROOT");
    AsyncAppender queue = new AsyncAppender();
    queue.setContext(root.getLoggerContext());
    queue.addAppender(root.getAppender("console"));
    root.detachAppender("console");
    queue.start();
    root.addAppender(queue);
    Thread t = new Thread(() -> root.info("one"));
    t.start();
    root.info("two");
    t.join();
    root.getLoggerContext().stop();
  }
}
