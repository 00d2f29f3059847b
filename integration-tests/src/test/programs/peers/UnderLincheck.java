import org.jetbrains.lincheck.Lincheck;

/** Runs one of the speed programs so many times under Lincheck, with a line for each run. */
public class UnderLincheck {
  public static void main(String[] args) {
    String program = args[0];
    Lincheck.runConcurrentTest(Integer.parseInt(args[1]), () -> {
      try {
        System.out.println("run");
        if (program.equals("Counter")) Counter.main(args);
        else if (program.equals("Buffer")) Buffer.main(args);
        else Pool.main(args);
      } catch (Exception e) {
        throw new IllegalStateException(e);
      }
    });
  }
}
