// expect: exception
/** The stack overflows in or near the agent's own code. */
public class EndlessRecursion {
  synchronized void again() { again(); }

  public static void main(String[] args) throws Exception {
    new Thread(new EndlessRecursion()::again).start();
  }
}
