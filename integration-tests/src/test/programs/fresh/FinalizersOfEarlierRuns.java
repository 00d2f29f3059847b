// expect: pass
// runs: 40
/** What an earlier run left for the finalizer must not initialize a class for this one. */
public class FinalizersOfEarlierRuns {
  static class Config { static final String BY = Thread.currentThread().getName(); }
  static class Resource { @Override @SuppressWarnings("all") protected void finalize() { Config.BY.length(); } }
  static volatile Object garbage;

  public static void main(String[] args) {
    for (int i = 0; i < 200; i++) garbage = new byte[200_000];
    assert Config.BY.equals("main") : Config.BY;
    for (int i = 0; i < 20; i++) garbage = new Resource();
  }
}
