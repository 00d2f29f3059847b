import dev.serialize.api.sim.Simulation;
import java.time.Duration;

/** A thermostat that looks too seldom, and a model of the room that it heats. */
public class Heater {
  static volatile int degrees = 18;
  static volatile boolean heating;

  static void thermostat() {
    try {
      while (true) {
        heating = degrees < 20;
        Thread.sleep(300_000);
      }
    } catch (InterruptedException stop) {
      heating = false;
    }
  }

  public static void main(String[] args) {
    Simulation.process("room", () -> {
      while (true) {
        Simulation.hold(Duration.ofMinutes(1));
        degrees += heating ? 1 : -1;
      }
    });
    Simulation.invariant("never above 22 degrees", () -> degrees <= 22);
    new Thread(Heater::thermostat, "thermostat").start();
    Simulation.runUntil(Duration.ofHours(1));
  }
}
