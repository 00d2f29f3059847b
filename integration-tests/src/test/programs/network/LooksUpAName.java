// expect: pass
// varies: yes
// runs: 5
import java.net.InetAddress;
import java.util.concurrent.ThreadLocalRandom;

/** The JDK caches a name in its first run. That must not change the random numbers of that run. */
public class LooksUpAName {
  public static void main(String[] args) throws Exception {
    InetAddress.getAllByName("localhost");
    System.out.println(ThreadLocalRandom.current().nextLong());
  }
}
