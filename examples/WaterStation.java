import static java.time.Duration.ofSeconds;

import dev.serialize.api.sim.RandomStream;
import dev.serialize.api.sim.Simulation;
import java.time.Duration;

/**
 * A control program keeps a tank filled from five wells, with power for only two pumps at once.
 *
 * <pre>
 * bin/serialize run --runs 100 -- examples/WaterStation.java [none|extra-pump|missed-wakeup] [HOURS]
 * </pre>
 */
public class WaterStation {
  static final int WELLS = 5;
  static final int MAX_PUMPS = 2;

  /** All that the control program knows of the world. */
  interface Hardware {
    boolean wellIsLow(int well);

    boolean wellIsHigh(int well);

    boolean tankIsHigh();

    void setPump(int well, boolean on);
  }

  /** The control program. It uses threads, monitors and sleep, and nothing of Serialize. */
  static class Controller {
    private final Hardware hardware;
    private final String fault;
    private int pumping;

    Controller(Hardware hardware, String fault) {
      this.hardware = hardware;
      this.fault = fault;
    }

    interface Round {
      void run() throws InterruptedException;
    }

    void start() {
      for (int i = 0; i < WELLS; i++) {
        int well = i;
        everySecond("well-" + well, () -> tend(well));
      }
      everySecond("tank", this::watchTank);
    }

    private static void everySecond(String name, Round round) {
      Runnable loop =
          () -> {
            try {
              while (true) {
                round.run();
                Thread.sleep(1000);
              }
            } catch (InterruptedException e) {
              Thread.currentThread().interrupt();
            }
          };
      new Thread(loop, name).start();
    }

    /** A well that has filled up is pumped until it is low, or the tank is full. */
    private void tend(int well) throws InterruptedException {
      if (hardware.wellIsHigh(well)) {
        acquirePower();
        hardware.setPump(well, true);
        while (!hardware.wellIsLow(well) && !hardware.tankIsHigh()) {
          Thread.sleep(1000);
        }
        hardware.setPump(well, false);
        releasePower();
      }
    }

    private synchronized void acquirePower() throws InterruptedException {
      if (fault.equals("extra-pump")) {
        // The fault: "if" for "while", so all who were woken go on.
        if (pumping == MAX_PUMPS || hardware.tankIsHigh()) {
          wait();
        }
      } else {
        while (pumping == MAX_PUMPS || hardware.tankIsHigh()) {
          wait();
        }
      }
      pumping++;
    }

    private synchronized void releasePower() {
      pumping--;
      notifyAll();
    }

    private synchronized void watchTank() {
      // The fault: it takes for granted that some pump will stop and wake the others.
      boolean overlooked = fault.equals("missed-wakeup") && pumping == 0;
      if (!hardware.tankIsHigh() && !overlooked) {
        notifyAll();
      }
    }
  }

  /** The world, in litres and seconds. */
  static class Plant implements Hardware {
    static final double WELL_LOW = 100, WELL_HIGH = 400, WELL_BRIM = 500;
    static final double TANK_LOW = 1000, TANK_HIGH = 3000, PUMP_RATE = 8;

    final double[] wells = {300, 350, 400, 450, 500};
    final boolean[] pumps = new boolean[WELLS];
    double tank = 2000;

    void flow() {
      RandomStream springs = Simulation.stream("springs");
      RandomStream town = Simulation.stream("town");
      while (true) {
        Simulation.hold(ofSeconds(1));
        for (int well = 0; well < WELLS; well++) {
          double pumped = pumps[well] ? Math.min(PUMP_RATE, wells[well]) : 0;
          wells[well] = Math.min(WELL_BRIM, wells[well] - pumped + springs.uniform(0, 6));
          tank += pumped;
        }
        tank = Math.max(0, tank - Math.max(0, town.normal(7, 3)));
      }
    }

    int running() {
      int count = 0;
      for (boolean on : pumps) {
        count += on ? 1 : 0;
      }
      return count;
    }

    boolean pumpsALowWell() {
      for (int well = 0; well < WELLS; well++) {
        if (pumps[well] && wellIsLow(well)) {
          return true;
        }
      }
      return false;
    }

    boolean hasAnIdleFullWell() {
      for (int well = 0; well < WELLS; well++) {
        if (!pumps[well] && wellIsHigh(well)) {
          return true;
        }
      }
      return false;
    }

    @Override
    public boolean wellIsLow(int well) {
      return wells[well] < WELL_LOW;
    }

    @Override
    public boolean wellIsHigh(int well) {
      return wells[well] >= WELL_HIGH;
    }

    @Override
    public boolean tankIsHigh() {
      return tank >= TANK_HIGH;
    }

    @Override
    public void setPump(int well, boolean on) {
      pumps[well] = on;
    }
  }

  public static void main(String[] args) {
    String fault = args.length > 0 ? args[0] : "none";
    if (!fault.matches("none|extra-pump|missed-wakeup")) {
      throw new IllegalArgumentException("no such fault: " + fault);
    }
    Plant plant = new Plant();
    Simulation.process("flow", plant::flow);

    // The controller looks once a second, so it gets a little longer than that to react.
    Duration latency = ofSeconds(3);
    Simulation.invariant("at most two pumps run", () -> plant.running() <= MAX_PUMPS);
    Simulation.invariant("no pump fills a full tank", () -> !plant.tankIsHigh() || plant.running() == 0)
        .grace(latency);
    Simulation.invariant("no pump drains a low well", () -> !plant.pumpsALowWell()).grace(latency);
    Simulation.invariant(
            "a low tank gets all the water there is",
            () -> plant.tank >= Plant.TANK_LOW || plant.running() == MAX_PUMPS || !plant.hasAnIdleFullWell())
        .grace(latency);
    Simulation.probe("tank", ofSeconds(10), () -> plant.tank);
    Simulation.probe("pumps", ofSeconds(10), plant::running);

    Hardware watched =
        Simulation.protocol("pump", "off")
            .perFirstArgument()
            .on("off", "setPump(true)", "on")
            .on("on", "setPump(false)", "off")
            .within("on", Duration.ofMinutes(5))
            .watch(Hardware.class, plant);
    new Controller(watched, fault).start();

    Simulation.runUntil(Duration.ofHours(args.length > 1 ? Long.parseLong(args[1]) : 1));
    System.out.printf("after %d h the tank holds %.0f litres%n", Simulation.now().toHours(), plant.tank);
  }
}
