package dev.serialize.internal.bridge;

import org.jspecify.annotations.Nullable;

/** What only a report needs. These hooks are no operations, and do nothing in most runs. */
public final class ShowHooks {
  /** The agent's side. */
  public interface Handler {
    void show(@Nullable Object value, int site, boolean isResult);

    void submitted(Object work);

    void called(Object work);
  }

  @SuppressWarnings("NullAway.Init")
  public static Handler handler;

  /** Whether anyone in this run wants to know. */
  public static boolean on;

  private ShowHooks() {}

  /** The next argument of the call at a site of the program; with the site negated, its result. */
  public static void show(@Nullable Object value, int site) {
    if (on && Gate.enter()) {
      try {
        handler.show(value, Math.abs(site), site < 0);
      } finally {
        Gate.leave();
      }
    }
  }

  public static void show(boolean value, int site) {
    if (on) {
      show((Object) value, site);
    }
  }

  public static void show(char value, int site) {
    if (on) {
      show((Object) value, site);
    }
  }

  public static void show(int value, int site) {
    if (on) {
      show((Object) value, site);
    }
  }

  public static void show(long value, int site) {
    if (on) {
      show((Object) value, site);
    }
  }

  public static void show(float value, int site) {
    if (on) {
      show((Object) value, site);
    }
  }

  public static void show(double value, int site) {
    if (on) {
      show((Object) value, site);
    }
  }

  /** The program hands a task, or a list of tasks, to an executor or a future. */
  public static void submitted(@Nullable Object work) {
    if (on && work != null && Gate.enter()) {
      try {
        handler.submitted(work);
      } finally {
        Gate.leave();
      }
    }
  }

  /** An executor or a future is about to call this object. */
  public static void called(@Nullable Object work) {
    if (on && work != null && Gate.enter()) {
      try {
        handler.called(work);
      } finally {
        Gate.leave();
      }
    }
  }
}
