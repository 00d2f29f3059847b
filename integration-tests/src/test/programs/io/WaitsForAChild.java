// expect: pass
// runs: 2
/** The child outlives its start, so the JDK's own thread must wake the one that waits for it. */
public class WaitsForAChild {
  public static void main(String[] args) throws Exception {
    assert new ProcessBuilder("sleep", "0.3").start().waitFor() == 0;
  }
}
