package dev.serialize.internal.report;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.journal.Event;
import dev.serialize.internal.model.Names;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.text.Text;

/** Puts events into words. Each phrase is the rest of a sentence about the event's thread. */
public final class Narrator {
  private final Names names;

  public Narrator(Names names) {
    this.names = names;
  }

  /** Model time, to three digits or so. */
  public static String time(long nanos) {
    String[] units = {"us", "ms", "s"};
    double value = nanos / 1e3;
    int unit = 0;
    for (; unit < units.length - 1 && value >= 1000; unit++) {
      value /= 1000;
    }
    long tenths = Math.round(value * 10);
    boolean whole = tenths % 10 == 0 || tenths >= 1000;
    return nanos == 0
        ? "0"
        : (whole ? "" + Math.round(value) : tenths / 10 + "." + tenths % 10) + units[unit];
  }

  /** Returns {@code " at File.java:17"}, or nothing if the place is unknown. */
  public static String at(Site place) {
    return place.file.isEmpty() ? "" : " at " + Text.plain(place.toString());
  }

  /** Returns the empty string for an event that the next one says better. */
  public String tell(Event event) {
    return switch (event.kind) {
      case DID -> done(event);
      case PREEMPTED ->
          event.whole != null
              ? "preempted " + inside(event)
              : event.op == Op.EXIT && !event.inJdk
                  ? "preempted"
                  : "preempted before it " + intent(event);
      case YIELDED -> event.op == Op.SPIN ? "spins, and lets others run" : "lets others run";
      case BLOCKED ->
          event.op == Op.INIT
              ? "blocked by the initializer of " + target(event)
              : "blocked: "
                  + target(event)
                  + (event.other == null
                      ? " is taken"
                      : " is held by " + names.quoted(event.other));
      case WAITING -> waiting(event);
    };
  }

  private String done(Event event) {
    String inside = event.inJdk && !event.place.subject.isEmpty() ? " in " + method(event) : "";
    return switch (event.op) {
      case READ, WRITE, VOLATILE_READ, VOLATILE_WRITE ->
          intent(event) + (event.value == null ? "" : " = " + value(event));
      case QUERY, CALL ->
          event.callsLock("lock") || event.callsLock("unlock") ? "" : intent(event) + state(event);
      case ENTER, EXIT, INTERRUPT, START -> intent(event) + inside;
      case JOIN -> (event.detail == 1 ? "has joined " : "gives up joining ") + target(event);
      case WAKE ->
          (event.detail == 1 ? "was notified, relocks " : "wakes with no notify, relocks ")
              + target(event);
      case NOTIFY ->
          "notify on "
              + target(event)
              + " wakes "
              + (event.other == null ? "nobody" : names.quoted(event.other));
      case NOTIFY_ALL ->
          "notifyAll on "
              + target(event)
              + " wakes "
              + (event.detail == 0 ? "nobody" : Text.count(event.detail, "thread"));
      case UNPARK -> "wakes " + target(event) + inside;
      case PARK -> "resumes" + inside + state(event);
      case SLEEP -> "returns from its sleep";
      case TIMEOUT -> "its time is up";
      case TICK ->
          "the clock jumps to "
              + time(event.time)
              + (event.other == null ? "" : ", though " + names.quoted(event.other) + " could run");
      case YIELD, SPIN, LOOP, NESTED_INIT -> "";
      default -> intent(event);
    };
  }

  /** What the operation is, whether or not it has happened. */
  public String intent(Event event) {
    if (event.whole != null && event.kind != Event.Kind.DID) {
      return "goes on " + inside(event);
    }
    if (event.inJdk && event.kind != Event.Kind.DID && event.op != Op.END) {
      return "goes on in " + (event.place.subject.isEmpty() ? "the JDK" : method(event));
    }
    return switch (event.op) {
      case BEGIN -> "begins";
      case START -> "starts " + target(event);
      case END -> "ends";
      case JOIN -> "joins " + target(event);
      case INTERRUPT -> "interrupts " + target(event);
      case CHECK_INTERRUPT -> "checks for an interrupt";
      case INSPECT -> "looks at the state of " + target(event);
      case ENTER, LOCK -> "locks " + target(event);
      case EXIT, UNLOCK ->
          (event.kind == Event.Kind.DID ? "unlocks " : "goes on from unlocking ") + target(event);
      case WAIT -> "calls wait() on " + target(event);
      case WAKE -> "relocks " + target(event);
      case NOTIFY, NOTIFY_ALL -> "notifies " + target(event);
      case UNPARK -> "unparks " + target(event);
      case READ, VOLATILE_READ -> isCall(event) ? call(event) : "reads " + location(event);
      case WRITE, VOLATILE_WRITE -> isCall(event) ? call(event) : "writes " + location(event);
      case QUERY, CALL -> call(event);
      case INIT -> "has waited for the initializer of " + target(event);
      case NESTED_INIT -> "initializes " + target(event);
      case IO -> "goes on with input or output";
      case SHUTDOWN -> "shuts the JVM down";
      case HALT -> "exits with status " + event.detail;
      default -> "goes on";
    };
  }

  private String waiting(Event event) {
    String inside = event.inJdk && !event.place.subject.isEmpty() ? " in " + method(event) : "";
    return switch (event.op) {
      case WAKE -> "waits for a notify on " + target(event) + inside;
      case JOIN -> "waits for " + target(event) + " to end";
      case SLEEP -> "sleeps for " + time(event.detail);
      case IO -> "waits for input or output";
      default -> (event.target == null ? "is parked" : "waits for " + target(event)) + inside;
    };
  }

  private static boolean isCall(Event event) {
    return event.op == Op.CALL || event.op == Op.QUERY || event.detail == Shadow.WHOLE;
  }

  private String call(Event event) {
    String object =
        event.target != null
            ? location(event)
            : event.whole == null ? "" : names.of(event.whole.self);
    if (object.isEmpty()) {
      return "calls " + method(event);
    }
    return event.place.subject.equals("<init>")
        ? "passes " + object + " to a constructor"
        : "calls " + object + "." + method(event);
  }

  /** The field, element or object that an access concerns. */
  public String location(Event event) {
    String object = target(event);
    if (isCall(event)) {
      return object;
    }
    if (requireNonNull(event.target).typeName().endsWith("[]")) {
      return object + "[" + event.detail + "]";
    }
    String owner = object.endsWith(".class") ? object.substring(0, object.length() - 6) : object;
    return owner + "." + Text.plain(event.place.subject);
  }

  /** Returns {@code "inside put() on HashMap#1, at HashMap.java:631"}. */
  public String inside(Event event) {
    return "inside "
        + (event.place.subject.isEmpty() || event.place.subject.startsWith("<")
            ? "a call"
            : method(event))
        + (event.op == Op.ENTER ? ", before it locks " : " on ")
        + names.of(requireNonNull(event.whole).self)
        + ","
        + at(event.inner);
  }

  private static String method(Event event) {
    return Text.plain(event.place.subject) + "()";
  }

  private String state(Event event) {
    if (event.value == null) {
      return "";
    }
    boolean permits = requireNonNull(event.target).synchronizer != null;
    return (permits ? ", permits " : ", value ") + value(event);
  }

  public String value(Event event) {
    return event.value instanceof Shadow shadow
        ? names.of(shadow)
        : Text.plain(
            event.value instanceof Character c ? "'" + c + "'" : String.valueOf(event.value));
  }

  public String target(Event event) {
    Shadow target = event.target;
    return target == null ? "" : target.task != null ? names.quoted(target.task) : names.of(target);
  }
}
