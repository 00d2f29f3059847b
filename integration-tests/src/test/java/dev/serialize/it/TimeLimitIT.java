package dev.serialize.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The option {@code time} ends runs that nothing else would end for a minute or more. */
class TimeLimitIT {
  private static final String SOURCE =
      """
      import dev.serialize.api.Serialize;
      import java.math.BigInteger;
      import java.net.InetAddress;
      import java.net.ServerSocket;

      public class Late {
        static volatile long progress;

        public static void main(String[] args) {
          if (args.length > 0) {
            BigInteger.ONE.shiftLeft(40_000).nextProbablePrime();
          }
          Serialize hasty = Serialize.with("time=0,patience=1h,strategy=reach,network=real");
          System.out.println(hasty.run(() -> {
            while (BigInteger.valueOf(3).pow(50_000).signum() > 0) {
              progress++;
            }
          }).verdict());
          System.out.println(hasty.run(() -> {
            new ServerSocket(0, 1, InetAddress.getLoopbackAddress()).accept();
          }).verdict());
          System.out.println(Serialize.with("runs=3").run(() -> progress++).verdict());
        }
      }
      """;

  private static String classPath;

  @BeforeAll
  static void compile() {
    classPath =
        Programs.compile(
                List.of(Shell.on(Jdk.BUILDING).write("Late.java", SOURCE)), Shell.JAR.toString())
            + File.pathSeparator
            + Shell.JAR;
  }

  @Test
  void aRunWithoutSwitchPointsLosesItsWorker() {
    Result result =
        Shell.on(Jdk.BUILDING)
            .launcher(
                "run --seed 4 --time 0 --patience 1h",
                List.of("-cp", classPath, "Late", "computes"))
            .expect(3)
            .says("inconclusive after 0 runs", "the time was up during the run of seed 4");
    assertEquals(
        "the time was up during the run of seed 4", result.summary().get("timeUp").getAsString());
    assertTrue(result.summary().get("seconds").getAsDouble() < 30, result::err);
  }

  @Test
  void aTestsJvmGoesOnAfterSlowStepsAndAWaitForInput() {
    Result result =
        Shell.on(Jdk.fastest())
            .java("-javaagent:" + Shell.JAR + "=tests", "-cp", classPath, "Late")
            .expect(0);
    assertEquals(List.of("INCONCLUSIVE", "INCONCLUSIVE", "PASS"), result.out().lines().toList());
  }
}
