// expect: pass
/** printStackTrace holds the monitor of System.err while it calls getMessage. */
public class PrintsATraceBesideALine {
  static class Trouble extends Exception {
    volatile int code;

    @Override public String getMessage() { return "code " + code; }
  }

  public static void main(String[] args) throws Exception {
    Thread other = new Thread(() -> new Trouble().printStackTrace());
    other.start();
    System.err.println("line");
    other.join();
  }
}
