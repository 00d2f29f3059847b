package dev.serialize.internal.report;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.journal.Event;
import dev.serialize.internal.model.Detail;
import dev.serialize.internal.model.Faults;
import dev.serialize.internal.model.Names;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Suspension;
import dev.serialize.internal.model.Wire;
import dev.serialize.internal.text.Text;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.stream.Collectors;

/** Puts events into words. Each phrase is the rest of a sentence about the event's thread. */
public final class Narrator {
  /** Stands between a call and its result. */
  private static final char ARROW = '\u2192';

  private final Names names;

  /** The shortest time that a reading of the clock must show. */
  private final long resolution;

  /** Whether a step inside Kotlin's library of coroutines is told as the program's call. */
  private final boolean folds;

  /** For a trace or the stepper, which show each step. */
  public Narrator(Names names) {
    this.names = names;
    resolution = Long.MAX_VALUE;
    folds = false;
  }

  Narrator(Names names, long resolution) {
    this.names = names;
    this.resolution = resolution;
    folds = true;
  }

  private boolean isFolded(Event event) {
    return folds && event.entry != Site.NONE;
  }

  /** Lets the event's object go by the field that holds it, unless it has a name already. */
  void learnName(Event event) {
    if (event.target != null) {
      names.suggest(event.target, event.holder);
    }
  }

  /** A reading of the clock, with as many digits as it takes to tell the run's jumps apart. */
  public String clock(long nanos) {
    int unit = nanos < 1_000_000 ? 3 : nanos < 1_000_000_000 ? 6 : 9;
    int decimals = unit - (Long.toString(resolution).length() - 1);
    if (decimals <= (nanos < 100 * Math.pow(10, unit) ? 1 : 0)) {
      return time(nanos);
    }
    BigDecimal value = BigDecimal.valueOf(nanos, unit).setScale(decimals, RoundingMode.HALF_UP);
    return nanos == 0
        ? "0"
        : value.stripTrailingZeros().toPlainString() + (unit == 3 ? "us" : unit == 6 ? "ms" : "s");
  }

  /** A length of model time, to three digits or so. */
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
    learnName(event);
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
          intent(event) + outcome(event) + (event.isStale ? " (stale)" : "");
      case QUERY, CALL ->
          event.callsLock("lock") || event.callsLock("unlock")
              ? ""
              : intent(event) + outcome(event) + (event.isStale ? " (stale)" : "");
      case ENTER, EXIT, INTERRUPT, START -> intent(event) + inside;
      case JOIN ->
          (Detail.JOINED.is(event.detail) ? "has joined " : "gives up joining ") + target(event);
      case WAKE ->
          (Detail.NOTIFIED.is(event.detail)
                  ? "was notified, relocks "
                  : "wakes with no notify, relocks ")
              + target(event);
      case NOTIFY ->
          "calls notify() on "
              + target(event)
              + ", which wakes "
              + (event.other == null ? "nobody" : names.quoted(event.other));
      case NOTIFY_ALL ->
          "calls notifyAll() on "
              + target(event)
              + ", which wakes "
              + (event.detail == 0 ? "nobody" : Text.count(event.detail, "thread"));
      case UNPARK -> "wakes " + target(event) + inside;
      case PARK -> "resumes" + inside + state(event);
      case SLEEP -> event.task.isProcess() ? "goes on" : "returns from its sleep";
      case BEGIN ->
          event.job.isEmpty()
              ? intent(event)
              : "runs "
                  + (event.place == Site.NONE ? event.job : "the task submitted" + at(event.place));
      case TIMEOUT -> "its time is up";
      case DELAY -> "is held up for " + time(event.detail) + " before it reads the clock";
      case TICK ->
          "the clock jumps to "
              + clock(event.time)
              + (event.other == null ? "" : ", though " + names.quoted(event.other) + " could run");
      case YIELD, SPIN, LOOP, NESTED_INIT, INITIALIZING -> "";
      default -> intent(event);
    };
  }

  /** What the operation is, whether or not it has happened. */
  public String intent(Event event) {
    learnName(event);
    Object object = event.target == null ? null : event.target.object;
    if (object instanceof Wire wire) {
      return wire.tell(event.op, event.detail);
    } else if (object instanceof Faults.Incident incident) {
      return "FAULT: " + incident.what();
    } else if (event.whole != null && event.kind != Event.Phase.DID) {
      return "goes on " + inside(event);
    } else if (isFolded(event) && event.op != Op.START) {
      return (event.kind == Event.Phase.DID ? "calls " : "goes on in ")
          + Text.plain(Suspension.callee(event.entry));
    }
    if (event.inJdk && event.kind != Event.Phase.DID && event.op != Op.END) {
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
          (event.kind == Event.Phase.DID ? "unlocks " : "goes on from unlocking ") + target(event);
      case WAIT -> "calls wait() on " + target(event);
      case WAKE -> "relocks " + target(event);
      case NOTIFY, NOTIFY_ALL -> "notifies " + target(event);
      case UNPARK -> "unparks " + target(event);
      case READ, VOLATILE_READ -> isCall(event) ? call(event) : "reads " + location(event);
      case WRITE, VOLATILE_WRITE ->
          isCall(event)
              ? call(event)
              : isUpdate(event)
                  ? "calls " + method(event) + " on " + location(event)
                  : "writes " + location(event);
      case COLLECT -> "finds that the collector has cleared a weak reference";
      case FINAL_WRITE -> "sets the final field " + location(event);
      case BULK -> passing(target(event), event);
      case QUERY, CALL -> call(event);
      case INIT -> "has waited for the initializer of " + target(event);
      case NESTED_INIT -> "initializes " + target(event);
      case INITIALIZING ->
          (event.detail == 0 ? "initializes " : "goes on initializing ") + target(event);
      case TIME -> "reads the clock";
      case RESUME -> "completes its task";
      case IO -> "goes on with input or output";
      case SHUTDOWN -> "shuts the JVM down";
      case HALT -> "exits with status " + event.detail;
      default -> "goes on";
    };
  }

  private String waiting(Event event) {
    if (event.target != null && event.target.object instanceof Wire wire) {
      return wire.tellWait(event.op);
    } else if (isFolded(event)) {
      return "waits in " + Text.plain(Suspension.callee(event.entry));
    }
    String inside = event.inJdk && !event.place.subject.isEmpty() ? " in " + method(event) : "";
    return switch (event.op) {
      case WAKE -> "waits for a notify on " + target(event) + inside;
      case JOIN -> "waits for " + target(event) + " to end";
      case SLEEP -> (event.task.isProcess() ? "holds for " : "sleeps for ") + time(event.detail);
      case IO -> "waits for input or output";
      default -> (event.target == null ? "is parked" : "waits for " + target(event)) + inside;
    };
  }

  private static boolean isCall(Event event) {
    return event.op == Op.CALL || event.op == Op.QUERY || event.detail == Shadow.WHOLE;
  }

  /** Whether it reads and writes in one, through a handle or an updater. */
  private static boolean isUpdate(Event event) {
    return !event.place.isField() && event.place.subject.matches("\\w*And\\w*");
  }

  private String call(Event event) {
    boolean isOnCondition =
        !event.place.holder.isEmpty() && (event.callsLock("await") || event.callsLock("signal"));

    boolean isOnJvm = event.place.effect.reachesBeyondOperands();
    boolean constructs = event.place.subject.equals("<init>");
    String object =
        isOnJvm
            ? object(event)
            : isOnCondition
                ? Text.plain(event.place.holder)
                : event.target != null ? location(event) : object(event);
    if (object.isEmpty()) {
      return "calls " + method(event);
    } else if (isOnJvm && constructs) {
      return (object.contains("File") ? "opens a " : "makes a ") + object;
    } else if (event.place.subject.equals("<init>") || event.place.isOnArgument) {
      return passing(object, event);
    }
    return event.arguments.stream()
        .map(this::show)
        .collect(
            Collectors.joining(
                ", ", "calls " + object + "." + Text.plain(event.place.subject) + "(", ")"));
  }

  private String passing(String object, Event call) {
    return "passes "
        + object
        + " to "
        + (call.place.subject.equals("<init>") ? "a constructor" : method(call));
  }

  /** What an access has read or written, or what a call has returned or left behind. */
  private String outcome(Event event) {
    if (isFolded(event)) {
      return "";
    } else if (event.result != null) {
      return " " + ARROW + " " + show(event.result);
    } else if (event.op == Op.CALL || event.op == Op.QUERY) {
      return state(event);
    }
    // An object that goes by this very field would tell nothing.
    return event.value == null
        ? ""
        : (isUpdate(event) ? ", now " : " = ")
            + (event.value instanceof Shadow shadow && names.of(shadow).equals(event.place.subject)
                ? "<" + Text.plain(shadow.typeName()) + ">"
                : show(event.value));
  }

  /** A read or a query with its value, as a noun: {@code Buffer#1.count = 0}. */
  String tested(Event event) {
    return (isCall(event) ? call(event).replaceFirst("^calls ", "") : location(event))
        + outcome(event);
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
    return owner + "." + Text.plain(event.field.isEmpty() ? event.place.subject : event.field);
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
    return (permits ? ", permits " : ", value ") + show(event.value);
  }

  String show(Object value) {
    return value instanceof Shadow shadow
        ? names.of(shadow)
        : Text.plain(value instanceof Character c ? "'" + c + "'" : String.valueOf(value));
  }

  /** Its target, or else the JDK object inside which it is. */
  String object(Event event) {
    Site call = event.place;
    if (call.effect.reachesBeyondOperands()) {
      // The model has one target for all the JVM's state, so the call goes by its own words.
      return Text.plain(
          call.holder.isEmpty() || call.subject.equals("<init>") ? call.calledType() : call.holder);
    }
    return event.target == null && event.whole != null ? names.of(event.whole.self) : target(event);
  }

  public String target(Event event) {
    if (event.place.effect.reachesBeyondOperands() && event.isAccess()) {
      return "the state of the JVM";
    }
    Shadow target = event.target;
    return target == null ? "" : target.task != null ? names.quoted(target.task) : names.of(target);
  }
}
