import dev.serialize.api.MonitorExplorer;
import dev.serialize.api.MonitorReport;
import dev.serialize.api.Result;
import dev.serialize.api.Ticks;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** Uses the Java forms as a test would, and prints one line for each thing that it sees. */
public class ApiUses {
  static class Gate {
    private int inside;

    synchronized void enter() throws InterruptedException {
      if (inside == 1) wait();
      inside++;
    }

    synchronized void exit() {
      assert inside > 0 : "nobody is inside";
      inside--;
      notifyAll();
    }
  }

  public static void main(String[] args) {
    monitors();
    ticks();
  }

  static MonitorExplorer<Gate> gate() {
    return MonitorExplorer.of(Gate::new).operation("<b>\"enter\"", Gate::enter).operation("exit", Gate::exit);
  }

  static MonitorExplorer<Gate> gateWithProtocol() {
    return gate()
        .protocol("<b>\"enter\"", "exit")
        .require("alone", state -> state.number("inside") <= 1)
        .warnUnless("nobody waits", state -> !state.last().waits());
  }

  static void monitors() {
    MonitorReport report = gateWithProtocol().explore();
    report.violations().forEach(found -> System.out.println(found.kind() + " " + found.name() + " " + found.isError() + " " + found.path().size()));
    String replay = "replay=" + report.result().failure().orElseThrow().schedule().orElseThrow();
    String other = gate().explore().result().failure().orElseThrow().schedule().orElseThrow().toString();
    System.out.println("files of its own: " + !replay.endsWith(other));
    System.out.println("replayed: " + gateWithProtocol().options(replay).explore().result().failure().orElseThrow());
    System.out.println("escaped: " + (report.dot().contains("<b>\\\"enter\\\"") && !report.html().contains("<b>")));
    System.out.println("no protocol: " + gate().explore().violations().get(0).path());
    System.out.println("cut short: " + MonitorExplorer.of(Gate::new).operation("none", gate -> {}).operation("other", gate -> {}).options("runs=2").explore().result().verdict());
    misuse(() -> gate().abstraction(state -> state.number("outside")).explore());
    misuse(() -> gate().protocol("enter", "exit").explore());
    misuse(() -> gate().require("blocks", state -> new Semaphore(0).tryAcquire() || block()).explore());
  }

  static boolean block() throws InterruptedException {
    new Semaphore(0).acquire();
    return true;
  }

  static void misuse(Runnable use) {
    try {
      use.run();
    } catch (IllegalArgumentException e) {
      System.out.println("refused: " + e.getMessage().replaceFirst("[:,] .*", ""));
    }
  }

  static void ticks() {
    Result handsOver =
        Ticks.run(
            "races=fail",
            ticks -> {
              Semaphore permits = ticks.tickTime(Duration.ofHours(1)).underTest(new Semaphore(0));
              List<Integer> times = new ArrayList<>();
              ticks.tick().thread(() -> times.add(permits.tryAcquire(90, TimeUnit.MINUTES) ? -1 : ticks.time()));
              ticks.tick().tick().thread(() -> times.add(ticks.time()));
              ticks.afterwards(() -> {
                if (!times.equals(List.of(2, 3))) throw new AssertionError(times);
              });
            });
    System.out.println("timed: " + handsOver.verdict() + " " + handsOver.complete());
    Result inOrder =
        Ticks.run(
            "",
            ticks -> {
              Semaphore fair = new Semaphore(0, true);
              for (int turn = 3; turn <= 4; turn++) {
                int expected = turn;
                ticks.tick().thread(() -> {
                  fair.acquire();
                  if (ticks.time() != expected) throw new AssertionError("overtaken");
                });
              }
              ticks.tick().thread(fair::release).tick().thread(fair::release);
            });
    System.out.println("fair: " + inOrder.verdict());
    Ticks.Sequence barges =
        ticks -> {
          Gate gate = ticks.underTest(new Gate());
          ticks.tick().thread("a", gate::enter);
          ticks.tick().thread("b", gate::enter).thread("c", gate::enter);
          ticks.tick().thread("a", gate::exit);
          ticks.afterwards(() -> {
            if (gate.inside > 1) throw new AssertionError("two are inside");
          });
        };
    Result failed = Ticks.run("", barges);
    System.out.println("barges: " + failed.failure().orElseThrow().message().contains("two are inside"));
    Result again = Ticks.run("replay=" + failed.failure().orElseThrow().schedule().orElseThrow(), barges);
    System.out.println("replayed: " + again.failure().orElseThrow().kind());
    System.out.println("left: " + Ticks.run("", ticks -> ticks.tick().thread(ApiUses::block)).failure().orElseThrow().kind());
    System.out.println("empty: " + Ticks.run("", Ticks::tick).verdict());
  }
}
