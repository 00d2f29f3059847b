// expect: pass
// jdk: 21
// runs: 30
/** A virtual thread is started, joined and ended without its monitor, and is in no list of threads. */
public class VirtualJoinNeedsNoMonitor {
  public static void main(String[] args) throws Exception {
    Thread virtual =
        Thread.ofVirtual()
            .unstarted(
                () -> {
                  assert !Thread.getAllStackTraces().containsKey(Thread.currentThread());
                });
    Thread joiner =
        new Thread(
            () -> {
              virtual.start();
              try {
                virtual.join();
              } catch (InterruptedException e) {
                throw new AssertionError(e);
              }
            });
    synchronized (virtual) {
      joiner.start();
      joiner.join();
    }
  }
}
