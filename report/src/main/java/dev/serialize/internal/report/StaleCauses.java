package dev.serialize.internal.report;

import dev.serialize.internal.journal.Event;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.StaleRead;
import dev.serialize.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Explains a failure that has followed a stale read: the read, the write that it missed, the fix.
 */
public final class StaleCauses {
  private static final int MAX_OTHERS = 5;

  private StaleCauses() {}

  static Cause untried(RunHistory history, StaleRead stale) {
    return of(
        history, stale, List.of(fix(stale) + others(stale) + " (This run has not tried that.)"));
  }

  /** Takes the stale reads whose fixes were needed together, and what their trial has shown. */
  public static Cause tried(RunHistory history, List<StaleRead> reads, String trial) {
    List<String> advice = new ArrayList<>(List.of(fix(reads.get(0))));
    reads.stream().skip(1).forEach(read -> advice.add("That alone is not enough. " + fix(read)));
    advice.add("Tried: with that change in the model, " + trial);
    return of(history, reads.get(0), advice);
  }

  /** The fix has been tried, and the failure is still there. */
  public static Cause unmended(RunHistory history, StaleRead stale) {
    return of(history, stale, List.of("Tried: to make that access volatile is not enough."));
  }

  /** Whether the fix for this read would make the access at a site volatile. */
  public static boolean isMended(StaleRead stale, Site site) {
    Site read = stale.flag() != null ? stale.flag() : stale.read();
    Site write = stale.flag() != null ? read : stale.write();
    return read.isField() && read.isRelaxed() && write.isField()
        ? site.isField() && site.subject.equals(read.subject)
        : site == read
            || site == write
            || !site.isField()
                && site.subject.isEmpty() == read.subject.isEmpty()
                && site.className.equals(read.className);
  }

  private static Cause of(RunHistory history, StaleRead stale, List<String> advice) {
    List<Event> evidence = new ArrayList<>();
    int read = history.last(event -> event.isStale && event.place == stale.read());
    int write =
        history.last(
            read < 0 ? history.events.size() : read,
            event ->
                event.isAccess() && event.task == stale.writer() && event.place == stale.write());
    IntStream.of(write, read)
        .filter(index -> index >= 0)
        .forEach(index -> evidence.add(history.events.get(index)));
    List<String> hints = new ArrayList<>(advice);
    hints.add(
        0,
        history.names.quoted(stale.reader())
            + (stale.isKept() ? " keeps using an old value of " : " read an old value of ")
            + Text.plain(stale.location())
            + Narrator.at(stale.read())
            + ". It missed the write by "
            + history.names.quoted(stale.writer())
            + Narrator.at(stale.write())
            + ", since nothing orders the two.");
    hints.add("Java allows this. A given compiler and processor may seldom or never show it.");
    return new Cause("a stale read", "", hints, evidence);
  }

  private static String others(StaleRead stale) {
    String places =
        stale.others().stream()
            .map(site -> Text.plain(site.toString()))
            .distinct()
            .limit(MAX_OTHERS)
            .collect(Collectors.joining(", "));
    return places.isEmpty()
        ? ""
        : " That may not be all, since the run had other stale reads at " + places + ".";
  }

  private static String fix(StaleRead stale) {
    Site flag = stale.flag();
    if (flag != null) {
      return "It had seen a later write of that thread"
          + Narrator.at(flag)
          + ", but that read gives no order. "
          + remedy(flag, flag);
    }
    return remedy(stale.read(), stale.write());
  }

  private static String remedy(Site read, Site write) {
    if (read.isField() && read.isRelaxed() && write.isField()) {
      return "Make `" + Text.plain(read.subject) + "` volatile.";
    } else if (read.subject.isEmpty()) {
      return "The elements of an array are never volatile. Use an atomic array, or a lock on both sides.";
    }
    String weak =
        Stream.of(write, read)
            .filter(site -> site.isRelaxed() && !site.isField() && !site.subject.isEmpty())
            .map(site -> Text.plain(site.subject) + "()")
            .distinct()
            .collect(Collectors.joining(" and "));
    return "Make both the write and the read volatile"
        + (weak.isEmpty() ? "." : ", in place of " + weak + ".");
  }
}
