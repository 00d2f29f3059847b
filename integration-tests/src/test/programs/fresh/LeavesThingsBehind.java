// expect: pass
// varies: yes
// runs: 10
import java.io.File;
import java.lang.ref.*;
import java.nio.file.*;
import java.util.*;
import java.util.concurrent.*;

/** Thread groups, files that go on exit, a watch service, and objects that are to be collected. */
public class LeavesThingsBehind {
  static volatile boolean finalized;
  static class Mortal { @Override @SuppressWarnings("removal") protected void finalize() { finalized = true; } }

  public static void main(String[] args) throws Exception {
    ThreadGroup top = Thread.currentThread().getThreadGroup();
    assert top.activeGroupCount() == 0 && top.getMaxPriority() == Thread.MAX_PRIORITY;
    top.setMaxPriority(4);
    ThreadGroup group = new ThreadGroup("workers");
    Thread waiter = new Thread(group, () -> { try { new CountDownLatch(1).await(); } catch (InterruptedException expected) { } });
    waiter.start();
    assert group.enumerate(new Thread[2], false) == 1;
    group.interrupt();
    waiter.join();

    File folder = new File("watched"), file = new File(folder, "pid");
    assert folder.mkdir();
    folder.deleteOnExit();
    WatchService service = FileSystems.getDefault().newWatchService();
    folder.toPath().register(service, StandardWatchEventKinds.ENTRY_CREATE);
    assert file.createNewFile();
    file.deleteOnExit();
    assert service.poll(30, TimeUnit.SECONDS) != null;

    Object key = new Object();
    new WeakHashMap<Object, String>().put(key, "value");
    Reference<Object> reference = new WeakReference<>(key);
    key = null;
    new Mortal();
    System.gc();
    assert reference.get() == null;
    for (int i = 0; i < 300 && !finalized; i++) { System.gc(); Thread.sleep(10); }
    assert finalized;

    List<Integer> deck = new ArrayList<>(List.of(1, 2, 3, 4, 5, 6));
    Collections.shuffle(deck, new java.security.SecureRandom());
    System.out.println(deck + " " + UUID.randomUUID());
  }
}
