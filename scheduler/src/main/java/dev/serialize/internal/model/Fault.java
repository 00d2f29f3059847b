package dev.serialize.internal.model;

import java.util.Locale;
import java.util.concurrent.TimeUnit;

/** The ways in which a call on the network or on a file can go wrong. */
public enum Fault {
  FIRST_BYTE("a read from %s returns only one byte"),
  HALF("a read from %s returns only half of the bytes"),
  DELAY_50MS("data for %s is delayed by 50ms"),
  DELAY_2S("data for %s is delayed by 2s"),
  DELAY_60S("data for %s is delayed by 60s"),
  REFUSED("the connection to %s is refused"),
  RESET("the connection to %s is reset"),
  SILENT("the connection to %s goes silent"),
  LOST("a datagram for %s is lost"),
  DOUBLED("a datagram for %s arrives twice"),
  OVERTAKEN("a datagram for %s is overtaken"),
  OPEN_FAILS("%s cannot be opened"),
  READ_FAILS("a read from %s fails"),
  WRITE_FAILS("a write to %s fails"),
  WRITE_BREAKS_OFF("a write to %s fails after half of the bytes"),
  DISK_FULL("the disk fills up during a write to %s"),
  SYNC_FAILS("a sync of %s fails"),
  MOVE_FAILS("%s cannot be moved");

  private final String wording;

  Fault(String wording) {
    this.wording = wording;
  }

  /** Its name in schedule files, which must not change. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The id of its option in a choice. 0 stands for no fault. */
  public int id() {
    return ordinal() + 1;
  }

  public static Fault withId(int id) {
    return values()[id - 1];
  }

  /** Nanoseconds; 0 if it is no delay. */
  public long delay() {
    return TimeUnit.MILLISECONDS.toNanos(
        switch (this) {
          case DELAY_50MS -> 50;
          case DELAY_2S -> 2_000;
          case DELAY_60S -> 60_000;
          default -> 0;
        });
  }

  String describe(String subject) {
    return wording.replace("%s", subject);
  }
}
