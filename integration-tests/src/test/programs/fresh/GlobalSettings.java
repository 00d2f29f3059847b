// expect: pass
// varies: yes
import java.io.*;
import java.util.*;
import java.util.concurrent.*;

/** Changes what the JDK keeps, and prints what a new JVM would have. */
public class GlobalSettings {
  public interface ThingMBean { int getSize(); }
  public static class Thing implements ThingMBean { @Override public int getSize() { return 1; } }
  enum Colour { RED, GREEN, BLUE }
  static class Wrapped { @Override public int hashCode() { return super.hashCode() + 1; } }

  public static void main(String[] args) throws Exception {
    System.out.println(System.getProperty("user.timezone"));
    List<String> names = Arrays.stream(BitSet.class.getMethods()).map(java.lang.reflect.Method::getName).toList();
    assert names.equals(names.stream().sorted().toList());
    assert !Locale.getDefault().equals(Locale.KOREA) && !TimeZone.getDefault().getID().equals("Asia/Seoul");
    java.net.URL.setURLStreamHandlerFactory(protocol -> null);
    Locale.setDefault(Locale.KOREA);
    TimeZone.setDefault(TimeZone.getTimeZone("Asia/Seoul"));
    java.util.logging.Logger logger = java.util.logging.Logger.getLogger("settings");
    assert logger.getHandlers().length == 0 && logger.getLevel() == null;
    logger.addHandler(new java.util.logging.ConsoleHandler());
    logger.setLevel(java.util.logging.Level.OFF);
    java.lang.management.ManagementFactory.getPlatformMBeanServer().registerMBean(new Thing(), new javax.management.ObjectName("test:type=Thing"));
    ForkJoinPool pool = new ForkJoinPool(2);
    System.out.println(pool.submit(() -> Thread.currentThread().getName()).get());
    System.out.println(CompletableFuture.supplyAsync(() -> Thread.currentThread().getName(), CompletableFuture.delayedExecutor(1, TimeUnit.HOURS)).get());
    System.out.println(Runtime.getRuntime().availableProcessors() + " " + ForkJoinPool.getCommonPoolParallelism());
    Runnable first = () -> { }, second = () -> { };
    System.out.println(new HashSet<>(List.of(Colour.values())) + " " + first.hashCode() + " " + second.hashCode() + " " + Thing.class.hashCode());
    System.out.println(new Wrapped().hashCode() + " " + new Wrapped() + " " + TimeUnit.DAYS.hashCode() + " " + new int[0].hashCode() + " " + Thread.currentThread().hashCode() + " " + Map.of(1, 1, 2, 2, 3, 3));
    System.out.println(List.of(String.class, int.class, Long.class, List.class, Thread.class, GlobalSettings.class).stream().map(Object::hashCode).toList());
    List<Integer> deck = new ArrayList<>(List.of(1, 2, 3, 4, 5));
    Collections.shuffle(deck);
    System.out.println(deck + " " + new SplittableRandom().nextInt() + " " + new java.security.SecureRandom().nextInt() + " " + java.util.random.RandomGenerator.getDefault().nextInt());
    System.out.println(new Date() + " " + java.time.LocalDateTime.now() + " " + Calendar.getInstance().getTimeInMillis());
    System.setOut(new PrintStream(OutputStream.nullOutputStream()));
  }
}
