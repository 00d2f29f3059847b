// expect: exit
/** The status is not 0 under some schedules. */
public class ExitStatus {
  static volatile int status;

  public static void main(String[] args) throws Exception {
    new Thread(() -> status = 7).start();
    System.exit(status);
  }
}
