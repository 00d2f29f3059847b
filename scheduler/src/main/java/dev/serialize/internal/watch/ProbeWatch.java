package dev.serialize.internal.watch;

import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Watches;
import dev.serialize.internal.text.Text;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Samples a value at a period. It keeps a bounded number of samples, spread over the whole run. */
public final class ProbeWatch implements Watches.Watch {
  /** How many samples are kept for a plot. */
  public static final int MAX_KEPT = 2048;

  public final String name;

  private final Scheduler scheduler;
  private final Evaluator evaluator;
  private final Callable<Double> value;
  private final Period period;
  private final @Nullable ProbeFile file;
  private final long[] times = new long[MAX_KEPT];
  private final double[] values = new double[MAX_KEPT];
  private int kept;
  private long taken;

  /** One sample in this many is kept. */
  private long stride = 1;

  public ProbeWatch(
      Scheduler scheduler,
      Evaluator evaluator,
      String name,
      long period,
      Callable<Double> value,
      @Nullable ProbeFile file) {
    this.scheduler = scheduler;
    this.evaluator = evaluator;
    this.name = name;
    this.value = value;
    this.period = new Period(scheduler.clock.now(), period);
    this.file = file;
  }

  @Override
  public void observe(long now, long next) {
    while (period.isDue(next)) {
      long time = period.time(now);
      Double sample;
      try {
        sample = evaluator.look(value, time);
      } catch (Exception | AssertionError e) {
        scheduler.stop(Violations.of(scheduler, "probe " + Text.quote(name), "threw " + e, time));
        return;
      }
      if (sample == null) {
        return;
      }
      period.done(time);
      record(time, sample);
    }
  }

  private void record(long time, double sample) {
    if (file != null) {
      file.add(time, name, sample);
    }
    if (kept == MAX_KEPT) {
      kept /= 2;
      stride *= 2;
      for (int i = 0; i < kept; i++) {
        times[i] = times[2 * i];
        values[i] = values[2 * i];
      }
    }
    if (taken++ % stride == 0) {
      times[kept] = time;
      values[kept++] = sample;
    }
  }

  /** The samples that were kept and are finite, as pairs of seconds and value. */
  public List<double[]> samples() {
    return IntStream.range(0, kept)
        .filter(i -> Double.isFinite(values[i]))
        .mapToObj(i -> new double[] {times[i] / 1e9, values[i]})
        .toList();
  }
}
