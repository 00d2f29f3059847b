/** Calls another class's main method for ten seconds, with no agent, and prints how often. */
public class PlainLoop {
  public static void main(String[] args) throws Exception {
    var main = Class.forName(args[0]).getMethod("main", String[].class);
    long runs = 0;
    for (long start = System.nanoTime(); System.nanoTime() - start < 10e9; runs++) main.invoke(null, (Object) new String[0]);
    System.err.println(runs);
    System.exit(0);
  }
}
