package dev.serialize.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertIterableEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The network inside a run, against the kernel's and beside peers outside the run. */
class NetworkIT {
  private static final int SCRIPTS = 240;

  @ParameterizedTest
  @MethodSource("dev.serialize.it.Jdk#all")
  void generatedScriptsDoWhatTheyDoOnLoopback(Jdk jdk) {
    Shell shell = Shell.on(jdk);
    List<String> scripts = Programs.named("sockets/SocketScripts", "0", String.valueOf(SCRIPTS));
    List<String> real = shell.java(scripts).expect(0).out().lines().toList();
    assertEquals(SCRIPTS, real.stream().filter(line -> line.startsWith("script")).count());
    assertIterableEquals(
        real, shell.agent("seed=1,stall=0", scripts).expect(0).out().lines().toList());
  }

  @Tag("ci")
  @ParameterizedTest
  @MethodSource("dev.serialize.it.Jdk#oldestAndNewest")
  void aSeedMakesTheSameStepsInAnyOrderAndEngine(Jdk jdk) {
    List<String> reference = digests(jdk, "engine=threads", "up");
    assertEquals(reference, digests(jdk, "engine=auto", "down"));
    assertTrue(reference.stream().allMatch(line -> line.contains(" pass ")), reference::toString);
  }

  private static List<String> digests(Jdk jdk, String options, String order) {
    String path =
        Stream.of(
                Shell.JAR,
                Shell.TESTS,
                Programs.classes("network"),
                Programs.classes("io"),
                Programs.classes("faults"))
            .map(Path::toString)
            .collect(Collectors.joining(File.pathSeparator));
    List<String> programs =
        List.of(
            "HttpOnLoopback",
            "",
            "KeptAliveConnections",
            "",
            "AsynchronousEcho",
            "",
            "PortsAndArrivals",
            "",
            "ClosedWhileBlocked",
            "",
            "RetryWithAKey",
            "faults=network");
    Result result =
        Shell.on(jdk)
            .java(
                "-javaagent:" + Shell.JAR + "=tests",
                "-cp",
                path,
                Digests.class.getName(),
                options,
                order,
                12,
                programs)
            .expect(0);
    assertEquals(6 * 12, result.out().lines().count(), result::out);
    return result.out().lines().sorted().toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "HeaderThenBodyOverLoopback",
        "BlockingWriteIsWhole",
        "SendsAFile",
        "ConnectWaitsForTheBacklog",
        "RefusedThenSleeps"
      })
  void realSocketsGiveNoFalseAlarm(String program) {
    Shell.on(Jdk.fastest())
        .search("run --seed 1 --runs 2 --network real", Programs.named("network/" + program))
        .expect(0);
  }

  @Test
  void aRunReachesAServerOutsideIt() throws Exception {
    try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      server.setSoTimeout(1000 * Shell.SECONDS);
      Shell shell = Shell.on(Jdk.fastest());
      Process search =
          shell.start(
              shell.jdk().tool("java"),
              "-jar",
              Shell.JAR,
              "run",
              "--runs",
              2,
              "--",
              Programs.named("sockets/Caller", String.valueOf(server.getLocalPort())));
      // Each run calls once through a stream, and once through a selector.
      for (int i = 0; i < 4; i++) {
        try (Socket peer = server.accept()) {
          int asked = peer.getInputStream().read();
          Thread.sleep(100);
          peer.getOutputStream().write(asked + 1);
        }
      }
      shell.await(search).expect(0).says("may not repeat");
    }
  }

  @Test
  void aClientReachesAServerUnderTheBareAgent() throws Exception {
    Shell shell = Shell.on(Jdk.fastest());
    Process agent =
        shell.start(
            shell.jdk().tool("java"),
            "-javaagent:" + Shell.JAR + "=seed=1,patience=2m",
            Programs.named("sockets/Greeter"));
    while (agent.isAlive() && !shell.read(Shell.ERR).contains("only a peer outside the run")) {
      agent.waitFor(50, TimeUnit.MILLISECONDS);
    }
    int port = Integer.parseInt(shell.read("out.log").strip());
    for (int i = 0; i < 2; i++) {
      try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
        assertEquals('h', socket.getInputStream().read());
      }
    }
    shell.await(agent).expect(0).says("may not repeat");
  }

  @Test
  void aServerThatNobodyCallsEndsInAVerdict() {
    Result result =
        Shell.on(Jdk.fastest())
            .agent("seed=1,patience=100ms", Programs.named("sockets/Greeter"))
            .expect(1);
    result.says("waits for a client of :", "no client comes");
  }

  @Tag("ci")
  @Test
  void jobsThatDisturbEachOtherGoOnAsOne() {
    Result result =
        Shell.on(Jdk.fastest())
            .launcher(
                "run --seed 1 --jobs 2 --time 8s", Programs.named("network/SameFileInEveryJob"))
            .expect(0)
            .says("goes on with one job");
    assertFalse(result.err().contains("new JVM"), result::err);
  }

  @Test
  void exploringFindsEachOrderOfArrival() {
    Result result =
        Shell.on(Jdk.fastest())
            .search("explore --outcomes", Programs.named("sockets/ThreeArrivals"))
            .expect(0);
    assertEquals(6, result.outcomes().size(), result::err);
  }

  @Test
  void exploringTriesEachFault() {
    Shell shell = Shell.on(Jdk.fastest());
    Result result =
        shell
            .search("explore --faults network --shrink 0", Programs.named("faults/DoubledDatagram"))
            .expect(1);
    assertTrue(result.failure("message").contains("arrives twice"), result::err);
    shell
        .search("explore --faults files", Programs.named("sockets/LogsThreeTimes"))
        .expect(0)
        .says("no run with more than two faults");
  }

  @Test
  void aPersonWhoStepsPicksTheFault() {
    Shell shell = Shell.on(Jdk.fastest());
    Result result =
        shell.execute(
            "run 0\nnone\nnone\nfirst-byte\nquit\n",
            shell.jdk().tool("java"),
            "-javaagent:" + Shell.JAR + "=strategy=interactive,faults=network",
            Programs.named("faults/OneReadIsOneMessage"));
    result.expect(1).says("Which fault", "returns only one byte");
  }

  @Test
  void faultsAtTakesAFolderAndWarnsIfItNamesNothing() {
    Shell shell = Shell.on(Jdk.fastest());
    List<String> program = Programs.named("faults/LockLeaksOnAFailedSync");
    shell.search("run --seed 1 --shrink 0 --faults files --faults-at ./journal", program).expect(1);
    shell
        .search(
            "run --seed 1 --shrink 0 --faults files --faults-at " + shell.folder().getRoot() + "*",
            program)
        .expect(1);
    shell
        .search("run --runs 3 --faults files --faults-at diary", program)
        .expect(0)
        .says("names none of its ports and files, such as journal");
  }

  @Test
  void aPickedPortThatAnotherProcessHoldsIsNoFinding() throws Exception {
    Shell shell = Shell.on(Jdk.fastest());
    List<String> program = Programs.named("sockets/ExpectsARefusal");
    int port = Integer.parseInt(shell.agent("seed=77", program).expect(0).out().strip());
    try (ServerSocket other = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
      shell
          .agent("seed=77", program)
          .expect(3)
          .says("the seed picked port " + other.getLocalPort());
    }
  }

  @Test
  void faultsNeedTheModel() {
    Shell shell = Shell.on(Jdk.fastest());
    shell
        .launcher("run --faults network --network real", Programs.named("sockets/Greeter"))
        .expect(2)
        .says("faults on the network need network=model");
    shell
        .launcher("run --faults disk", Programs.named("sockets/Greeter"))
        .expect(2)
        .says("faults must be one of none, network, files, both");
  }
}
