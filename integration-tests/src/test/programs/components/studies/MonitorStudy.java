import dev.serialize.api.MonitorExplorer;
import dev.serialize.api.MonitorReport;
import dev.serialize.api.MonitorState;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Explores three monitors and all their mutants. Takes the folder of the monitors' sources, and a
 * folder on the class path for the mutants. Prints one line for each: monitor, change, verdict,
 * milliseconds, states, transitions, paths and first violation.
 */
public class MonitorStudy {
  public static void main(String[] args) throws Exception {
    Map<String, String> sources = new LinkedHashMap<>();
    Map<String, String> changes = new LinkedHashMap<>();
    for (String monitor : List.of("RingBuffer", "FairBridge", "Allocator")) {
      String source = Files.readString(Path.of(args[0], monitor + ".java"));
      sources.put(monitor, source);
      changes.put(monitor, monitor + "\toriginal");
      for (Mutations.Mutant mutant : Mutations.of(source)) {
        String name = monitor + sources.size();
        sources.put(name, mutant.source().replace(monitor, name));
        changes.put(name, monitor + "\t" + mutant.change());
      }
    }
    Sources.compile(sources, Path.of(args[1]));
    for (String name : sources.keySet()) {
      Class<?> type = Class.forName(name);
      long start = System.nanoTime();
      MonitorReport report =
          (name.startsWith("Ring") ? buffer(type) : name.startsWith("Fair") ? bridge(type) : allocator(type)).explore();
      System.out.printf(
          "%s\t%s\t%d\t%d\t%d\t%d\t%s%n",
          changes.get(name),
          report.result().verdict(),
          (System.nanoTime() - start) / 1_000_000,
          report.states(),
          report.transitions(),
          report.paths(),
          report.violations().stream().findFirst().map(Object::toString).orElse("-"));
    }
  }

  static MonitorExplorer<Object> buffer(Class<?> type) {
    return MonitorExplorer.<Object>of(() -> type.getConstructor(int.class).newInstance(4))
        .operation("put", buffer -> call(buffer, "put", 7))
        .operation("take", buffer -> call(buffer, "take"))
        .abstraction(state -> items(state) == 0 ? "empty" : items(state) < 4 ? "some" : "full")
        .require("nothing is taken from an empty buffer", state -> items(state) >= 0)
        .require("nothing is put into a full buffer", state -> items(state) <= 4)
        .require("a producer waits only if it is full", state -> !waits(state, "put") || items(state) == 4)
        .require("a consumer waits only if it is empty", state -> !waits(state, "take") || items(state) == 0);
  }

  static int items(MonitorState<?> state) {
    return state.returned("put") - state.returned("take");
  }

  static MonitorExplorer<Object> bridge(Class<?> type) {
    MonitorExplorer<Object> explorer = MonitorExplorer.of(() -> type.getConstructor().newInstance());
    for (String side : List.of("East", "West")) {
      explorer
          .operation("enter" + side, bridge -> call(bridge, "enter" + side))
          .operation("exit" + side, bridge -> call(bridge, "exit" + side))
          .protocol("enter" + side, "exit" + side)
          .require("a car enters " + side + " only if it may", state -> !returns(state, "enter" + side) || mayEnter(state, side))
          .require("a car waits " + side + " only if it must", state -> !waits(state, "enter" + side) || !mayEnter(state, side));
    }
    return explorer.abstraction(state -> state.field("eastsTurn"));
  }

  /** No car comes the other way, and none waits there whose turn it is. */
  static boolean mayEnter(MonitorState<?> state, String side) {
    String other = side.equals("East") ? "West" : "East";
    String lastToLeave = "exitWest";
    for (MonitorState.Transition transition : state.path()) {
      lastToLeave = transition.operation().startsWith("exit") ? transition.operation() : lastToLeave;
    }
    boolean oncoming = state.returned("enter" + other) > state.returned("exit" + other);
    boolean queue = state.waiting("enter" + other) + state.entering("enter" + other) > 0;
    return !oncoming && !(queue && lastToLeave.equals("exit" + side));
  }

  static MonitorExplorer<Object> allocator(Class<?> type) {
    MonitorExplorer<Object> explorer = MonitorExplorer.of(() -> type.getConstructor(int.class).newInstance(3));
    for (int units = 1; units <= 2; units++) {
      int wanted = units;
      String acquire = units == 1 ? "acquireOne" : "acquireTwo";
      String release = acquire.replace("acquire", "release");
      explorer
          .operation(acquire, allocator -> call(allocator, acquire))
          .operation(release, allocator -> call(allocator, release))
          .protocol(acquire, release)
          .require(acquire + " waits only if too few are free", state -> !waits(state, acquire) || state.number("free") < wanted);
    }
    return explorer
        .abstraction(state -> state.number("free"))
        .require("no more is granted than there is", state -> state.number("free") >= 0);
  }

  static boolean waits(MonitorState<?> state, String operation) {
    return state.last().waits() && state.last().operation().equals(operation);
  }

  static boolean returns(MonitorState<?> state, String operation) {
    return state.last().returned() && state.last().operation().equals(operation);
  }

  static void call(Object monitor, String name, Object... arguments) throws Throwable {
    Method method = arguments.length == 0 ? monitor.getClass().getMethod(name) : monitor.getClass().getMethod(name, int.class);
    try {
      method.invoke(monitor, arguments);
    } catch (InvocationTargetException e) {
      throw e.getCause();
    }
  }
}
