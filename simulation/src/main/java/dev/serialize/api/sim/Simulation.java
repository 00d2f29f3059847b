package dev.serialize.api.sim;

import dev.serialize.internal.model.Rng;
import dev.serialize.internal.runtime.RunAccess;
import dev.serialize.internal.simulation.InvariantWatch;
import dev.serialize.internal.simulation.Processes;
import dev.serialize.internal.simulation.ProtocolWatch;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.watch.ProbeWatch;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleSupplier;

/**
 * The environment of the current run: its processes, its random streams, and what is checked. Times
 * are model time since the run began. Everything here lasts for one run.
 */
public final class Simulation {
  /** The code of a process. */
  @FunctionalInterface
  public interface Life {
    void run() throws Exception;
  }

  private Simulation() {}

  public static Duration now() {
    Processes.requireAgent();
    return Duration.ofNanos(RunAccess.now());
  }

  /** Makes a process and activates it now. */
  public static SimProcess process(String name, Life life) {
    SimProcess process = passiveProcess(name, life);
    process.activate();
    return process;
  }

  /** Makes a process that begins when it is activated. */
  public static SimProcess passiveProcess(String name, Life life) {
    return new SimProcess(Processes.create(name, life::run));
  }

  /** Suspends the calling process for exactly that long. */
  public static void hold(Duration time) {
    Processes.hold(time);
  }

  /** Suspends the calling process until it is activated. */
  public static void passivate() {
    Processes.passivate();
  }

  /**
   * Starts a handler as a new thread of the program, of the highest priority, as an interrupt
   * would.
   */
  public static void raise(String event, Runnable handler) {
    Processes.raise(event, handler);
  }

  /** A stream that depends on the seed and its name alone, so no schedule can shift it. */
  public static RandomStream stream(String name) {
    return new RandomStream(
        Processes.with(access -> new Rng(Rng.mix(access.seed(), name.length()), name.hashCode())));
  }

  /**
   * Checks a condition between any two steps from now on. It may call synchronized getters, and is
   * put off while their locks are held. It must change nothing.
   */
  public static Invariant invariant(String name, BooleanSupplier condition) {
    return new Invariant(
        Processes.watch(
            access -> new InvariantWatch(access.scheduler, access.evaluator(), name, condition)));
  }

  public static Protocol protocol(String name, String initialState) {
    return new Protocol(
        Processes.watch(access -> new ProtocolWatch(access.scheduler, name, initialState)));
  }

  /**
   * Samples a value, as an invariant would read it, for the option {@code probes} and the report.
   */
  public static void probe(String name, Duration period, DoubleSupplier value) {
    long nanos = Processes.positive(period, "the period of probe " + Text.quote(name));
    Processes.watch(
        access ->
            new ProbeWatch(
                access.scheduler,
                access.evaluator(),
                name,
                nanos,
                value::getAsDouble,
                access.probeFile()));
  }

  /**
   * Lets the program and the environment run until that time. From its first such call the caller
   * is a process, so it sees a world that stands still, and the run ends when it does.
   */
  public static void runUntil(Duration time) {
    Processes.runUntil(time);
  }

  /** As {@link #runUntil}, for one step of one thread or process. */
  public static Snapshot step() {
    Processes.step();
    return snapshot();
  }

  public static Snapshot snapshot() {
    return Processes.with(access -> new Snapshot(access.scheduler));
  }
}
