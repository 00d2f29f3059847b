package dev.serialize.internal.net;

import org.jspecify.annotations.Nullable;

/** The errors of the modelled system calls, with the texts that Linux has for them. */
public enum Errno {
  AGAIN("Resource temporarily unavailable"),
  BROKEN_PIPE("Broken pipe"),
  RESET("Connection reset by peer"),
  REFUSED("Connection refused"),
  TIMED_OUT("Connection timed out"),
  NOT_CONNECTED("Transport endpoint is not connected"),
  ADDRESS_IN_USE("Address already in use"),
  NO_SUCH_ADDRESS("Cannot assign requested address"),
  TOO_LONG("Message too long"),
  INVALID("Invalid argument");

  private static final int FIRST_DETAIL = -10;

  public final String text;

  Errno(String text) {
    this.text = text;
  }

  /** What a modelled system call throws. */
  @SuppressWarnings("serial")
  public static final class Failure extends Exception {
    public final Errno errno;

    private Failure(Errno errno) {
      super(errno.text, null, false, false);
      this.errno = errno;
    }
  }

  public Failure raise() {
    return new Failure(this);
  }

  /** The detail of an operation that ends in this error. */
  int detail() {
    return FIRST_DETAIL - ordinal();
  }

  static @Nullable Errno ofDetail(long detail) {
    return detail > FIRST_DETAIL ? null : values()[(int) (FIRST_DETAIL - detail)];
  }
}
