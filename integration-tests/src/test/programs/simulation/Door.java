import dev.serialize.api.sim.Simulation;
import java.time.Duration;
import java.util.concurrent.*;

/** A door opens 50 ms after its button, and by then the lift has begun to move. */
public class Door {
  static volatile boolean open;
  static volatile boolean moving;

  public static void main(String[] args) {
    ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    Simulation.process("rider", () -> {
      Simulation.hold(Duration.ofSeconds(600));
      Simulation.raise("button", () -> timer.schedule(() -> open = true, 50, TimeUnit.MILLISECONDS));
      Simulation.hold(Duration.ofMillis(20));
      moving = true;
      Simulation.hold(Duration.ofHours(1));
    });
    Simulation.invariant("shut while moving", () -> !(open && moving));
    Simulation.runUntil(Duration.ofHours(1));
  }
}
