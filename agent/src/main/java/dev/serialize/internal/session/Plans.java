package dev.serialize.internal.session;

import dev.serialize.internal.analysis.LockOrder;
import dev.serialize.internal.analysis.RaceDetector;
import dev.serialize.internal.model.Listener;
import dev.serialize.internal.model.Rules;
import dev.serialize.internal.model.Strategy;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.runtime.Plan;
import dev.serialize.internal.schedule.Recorder;
import dev.serialize.internal.schedule.Replay;
import dev.serialize.internal.schedule.Segment;
import dev.serialize.internal.search.Prefix;
import dev.serialize.internal.search.PrefixStrategy;
import dev.serialize.internal.strategy.Portfolio;
import dev.serialize.internal.strategy.RoundRobin;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Makes the plans of runs from the user's settings. */
public final class Plans {
  private Plans() {}

  /** The run that a seed stands for. Further listeners do not change it. */
  public static Plan sample(Settings settings, long seed, boolean explained, Listener... more) {
    Strategy strategy = Portfolio.create(settings.strategy, seed);
    return of(settings, seed, Rules.Mode.SAMPLE, strategy, explained, more);
  }

  /** The listeners, and if so wanted, one that looks for races in the user's own code. */
  static Listener[] watching(boolean forRaces, Listener... more) {
    if (!forRaces) {
      return more;
    }
    Listener[] all = Arrays.copyOf(more, more.length + 1);
    all[more.length] = new RaceDetector(RaceDetector.Use.OWN);
    return all;
  }

  /** One run of a systematic search. It is recorded, since no seed leads to it. */
  public static Plan withPrefix(Settings given, Prefix prefix) {
    Settings settings = given.opening(prefix.style().open());
    PrefixStrategy strategy = new PrefixStrategy(prefix);
    long seed = settings.options.number(Option.SEED);
    Rules.Mode mode = strategy.mode();
    return of(
        settings, seed, mode, strategy, false, strategy, new Recorder(settings.rules(mode, seed)));
  }

  /** The run that a schedule stands for. After its end no thread is preempted. */
  public static Plan replay(
      Settings settings, long seed, List<Segment> segments, boolean explained) {
    return of(
        settings, seed, Rules.Mode.EXACT, Replay.strict(segments, new RoundRobin()), explained);
  }

  /** A run that no seed leads to, and that is therefore recorded. */
  static Plan recorded(Settings settings, long seed, Strategy strategy) {
    return of(
        settings,
        seed,
        Rules.Mode.EXACT,
        strategy,
        false,
        new Recorder(settings.rules(Rules.Mode.EXACT, seed)));
  }

  /** The run in which no thread is preempted or held up. */
  public static Plan calm(Settings settings) {
    return of(
        settings, settings.options.number(Option.SEED), Rules.Mode.SAMPLE, new RoundRobin(), false);
  }

  /**
   * Makes a plan with the listeners that the settings ask for.
   *
   * @param explained whether to gather all that a report needs
   */
  public static Plan of(
      Settings settings,
      long seed,
      Rules.Mode mode,
      Strategy strategy,
      boolean explained,
      Listener... more) {
    Rules rules = settings.rules(mode, seed);
    List<Listener> listeners = new ArrayList<>(Arrays.asList(more));
    if (settings.detectsRaces) {
      listeners.add(
          new RaceDetector(settings.failsOnRaces ? RaceDetector.Use.FAIL : RaceDetector.Use.WARN));
      listeners.add(new LockOrder());
    } else if (mode.searches()) {
      listeners.add(new RaceDetector(RaceDetector.Use.IGNORE));
    }
    if (explained) {
      listeners.addAll(Explainer.listeners(settings, seed, rules, step -> true));
    }
    return new Plan(seed, settings.cpus, rules, strategy, listeners, explained);
  }
}
