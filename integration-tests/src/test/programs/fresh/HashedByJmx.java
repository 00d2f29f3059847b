// expect: pass
// runs: 5
// varies: yes
import java.lang.management.ManagementFactory;
import javax.management.ObjectName;

/** The JDK's own code is the first to ask for the bean's identity hash. */
public class HashedByJmx {
  public interface GaugeMXBean { int getLevel(); }

  public static void main(String[] args) throws Exception {
    GaugeMXBean gauge = new GaugeMXBean() { public int getLevel() { return 1; } };
    ManagementFactory.getPlatformMBeanServer().registerMBean(gauge, new ObjectName("shop:type=Gauge"));
    System.out.println(gauge.hashCode());
  }
}
