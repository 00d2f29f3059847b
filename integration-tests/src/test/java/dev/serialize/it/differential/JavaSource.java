package dev.serialize.it.differential;

import static dev.serialize.it.differential.Statement.OBJECTS;
import static java.util.stream.Collectors.joining;

import dev.serialize.it.differential.Library.Shared;
import dev.serialize.it.differential.Program.Declaration;
import dev.serialize.it.differential.Statement.Act;
import dev.serialize.it.differential.Statement.Action;
import dev.serialize.it.differential.Statement.Call;
import dev.serialize.it.differential.Statement.Locked;
import dev.serialize.it.differential.Statement.Synchronized;
import dev.serialize.it.differential.Statement.Timeout;
import dev.serialize.it.differential.Statement.Unless;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Writes a program as one Java file, which needs only the JDK and has a {@code main} of its own.
 */
final class JavaSource {
  @SuppressWarnings("InlineFormatString") // It is a page long.
  private static final String TEMPLATE =
      """
      import static java.util.concurrent.TimeUnit.MILLISECONDS;
      import java.util.*;
      import java.util.concurrent.*;
      import java.util.concurrent.atomic.*;
      import java.util.concurrent.locks.*;
      import java.util.function.BiConsumer;

      public class %1$s implements Runnable {
      %2$s
        public static final Thread[] threads = {%3$s};
        static BiConsumer<String, Object> log;
        static Runnable delay;
        final int id;

        %1$s(int id) { this.id = id; }
        static void see(String who, Object what) { log.accept(who, what); }
        static void pause() { delay.run(); }

        public void run() {
          switch (id) {%4$s }
          pause();
        }

        public static void play(BiConsumer<String, Object> to, Runnable by) throws Exception {
          log = to;
          delay = by;%5$s
          for (Thread thread : threads) { pause(); thread.start(); }
          for (Thread thread : threads) { pause(); thread.join(); }%6$s
          see("main", "end");
        }

        public static void main(String[] args) throws Exception {
          play((who, what) -> System.out.println(who + " " + what), () -> {});
        }
      }
      """;

  /** By name. Only those that the code mentions are written. */
  private static final List<List<String>> MEMBERS =
      List.of(
          List.of("m0", "static final Object m0 = new Object();"),
          List.of("m1", "static final Object m1 = new Object();"),
          List.of("flag0", "static volatile boolean flag0;"),
          List.of("flag1", "static volatile boolean flag1;"),
          List.of("plain", "static int plain0, plain1;"),
          List.of("cells", "static final int[] cells = new int[2];"),
          List.of(
              "CELL",
              "static final java.lang.invoke.VarHandle CELL = java.lang.invoke.MethodHandles.arrayElementVarHandle(int[].class);"),
          List.of("deadline", "static long deadline;"),
          List.of("counter", "static final AtomicInteger counter = new AtomicInteger();"),
          List.of("fail", "static void fail() { throw new IllegalStateException(); }"),
          List.of(
              "attempt",
              "static boolean attempt(Lock lock, boolean got) { if (got) lock.unlock(); return got; }"),
          List.of(
              "stateOf",
              """
              static Object stateOf(Thread thread) {
                  Thread.State state = thread.getState();
                  return state.compareTo(Thread.State.WAITING) >= 0 ? state : "active";
                }\
              """));

  private final Program program;
  private final StringBuilder code = new StringBuilder();

  JavaSource(Program program) {
    this.program = program;
  }

  String write() {
    for (int i = 0; i < program.types().size(); i++) {
      type(i, program.types().get(i));
    }
    List<String> threads = new ArrayList<>();
    StringBuilder cases = new StringBuilder();
    for (int i = 0; i < program.workers().size(); i++) {
      line(1, "static void " + Outcome.threadLog(i) + "() {");
      block(2, Outcome.threadLog(i), program.workers().get(i).body());
      line(1, "}");
      threads.add(
          (program.workers().get(i).virtual() ? "Thread.ofVirtual().unstarted" : "new Thread")
              + "(new %s(%d))".formatted(program.name(), i));
      cases.append(" case %d -> %s();".formatted(i, Outcome.threadLog(i)));
    }
    String atEnd = declare();
    return TEMPLATE.formatted(
        program.name(),
        code,
        String.join(", ", threads),
        cases,
        mentions("deadline") ? "\n    deadline = System.nanoTime() + 1_000_000;" : "",
        atEnd);
  }

  /** Adds the members that the code needs, and returns what the main thread does with them last. */
  private String declare() {
    List<Shared> used =
        Library.ALL.stream()
            .flatMap(List::stream)
            .filter(shared -> mentions(shared.name() + "[.)]"))
            .toList();
    StringBuilder objects = new StringBuilder();
    for (Shared shared : used) {
      objects.append(
          "  static final %s %s = %s;\n".formatted(shared.type(), shared.name(), shared.value()));
      if (mentions(shared.name() + "Signal")) {
        objects.append(
            "  static final Condition %1$sSignal = %1$s.newCondition();\n"
                .formatted(shared.name()));
      }
    }
    code.insert(0, objects);
    code.insert(
        0,
        MEMBERS.stream()
            .filter(member -> mentions(member.get(0)))
            .map(member -> "  " + member.get(1) + "\n")
            .collect(joining()));
    return used.stream()
        .filter(shared -> !shared.atEnd().isEmpty())
        .map(shared -> "\n    " + shared.atEnd())
        .collect(joining());
  }

  private boolean mentions(String pattern) {
    return Pattern.compile("(?<![.\\w])" + pattern).matcher(code).find();
  }

  private void type(int index, Declaration type) {
    String name = Outcome.typeLog(index);
    boolean isClass = type.kind() == Declaration.Kind.CLASS;
    String header =
        (isClass ? "static class " : "interface ")
            + name
            + parents(type, true, " extends ")
            + parents(type, false, isClass ? " implements " : " extends ");
    // Only the members that are needed, since a class with no statics at all is a case of its own.
    StringBuilder members = new StringBuilder();
    if (!type.initializer().isEmpty()) {
      members.append(" static int value = initialize" + name + "();");
    } else if (program.statements().anyMatch(new Act(Action.READ_STATIC, index)::equals)) {
      members.append(" static int value;");
    }
    if (program.statements().anyMatch(new Act(Action.CALL_STATIC, index)::equals)) {
      members.append(" static void call() {}");
    }
    if (type.kind() == Declaration.Kind.INTERFACE_WITH_DEFAULT) {
      members.append(" default void of" + name + "() {}");
    }
    line(1, header + " {" + members + " }");
    if (!type.initializer().isEmpty()) {
      line(1, "static int initialize" + name + "() {");
      block(2, name, type.initializer());
      line(2, "pause(); return 1;");
      line(1, "}");
    }
  }

  private String parents(Declaration type, boolean classes, String keyword) {
    String names =
        type.parents().stream()
            .filter(
                parent -> (program.types().get(parent).kind() == Declaration.Kind.CLASS) == classes)
            .map(Outcome::typeLog)
            .collect(joining(", "));
    return names.isEmpty() ? "" : keyword + names;
  }

  private void block(int depth, String log, List<Statement> body) {
    for (Statement statement : body) {
      if (statement instanceof Synchronized block) {
        nest(depth, log, "synchronized (" + monitor(block.monitor()) + ") {", block, "}");
      } else if (statement instanceof Unless unless) {
        nest(depth, log, "if (!flag" + unless.flag() + ") {", unless, "}");
      } else if (statement instanceof Locked locked) {
        String lock = locked.lock();
        nest(depth, log, lock + ".lock(); try {", locked, "} finally { " + lock + ".unlock(); }");
      } else if (statement instanceof Call call) {
        line(depth, "pause(); " + catching("Exception", log, seen(log, call)));
      } else {
        line(depth, "pause(); " + act(log, (Act) statement));
      }
    }
  }

  private void nest(int depth, String log, String opening, Statement outer, String closing) {
    line(depth, "pause(); " + opening);
    block(depth + 1, log, outer.body());
    line(depth + 1, "pause();");
    line(depth, closing);
  }

  private static String act(String log, Act act) {
    String code = java(act);
    String seen = seen(log, new Call(code, !code.endsWith(";")));
    return switch (act.action()) {
      case WAIT, JOIN, SLEEP -> catching("InterruptedException", log, seen);
      // In an initializer the error goes on, to make that class fail too.
      case NEW, READ_STATIC, CALL_STATIC ->
          Outcome.isTypeLog(log) ? seen : catching("LinkageError", log, seen);
      default -> seen;
    };
  }

  private static String seen(String log, Call call) {
    return call.hasValue()
        ? "see(\"%s\", %s);".formatted(log, call.code())
        : "%s see(\"%s\", \"%s\");".formatted(call.code(), log, Outcome.DONE);
  }

  private static String catching(String type, String log, String code) {
    return "try { %s } catch (%s e) { see(\"%s\", e); }".formatted(code, type, log);
  }

  private static String java(Act act) {
    int target = act.target();
    String thread = "threads[" + target + "]";
    String type = Outcome.typeLog(target);
    return switch (act.action()) {
      case WAIT -> monitor(target) + ".wait(" + time(act) + ");";
      case NOTIFY -> monitor(target) + ".notify();";
      case NOTIFY_ALL -> monitor(target) + ".notifyAll();";
      case INTERRUPT -> thread + ".interrupt();";
      case IS_INTERRUPTED -> thread + ".isInterrupted()";
      case CLEAR_INTERRUPT -> "Thread.interrupted()";
      case JOIN -> thread + ".join(" + time(act) + ");";
      case IS_ALIVE -> thread + ".isAlive()";
      case GET_STATE -> "stateOf(" + thread + ")";
      case PARK ->
          act.timeout() == Timeout.NONE
              ? "LockSupport.park();"
              : "LockSupport.parkNanos(" + time(act) + ");";
      case PARK_UNTIL -> "LockSupport.parkUntil(" + time(act) + ");";
      case UNPARK -> "LockSupport.unpark(" + thread + ");";
      case SLEEP -> "Thread.sleep(" + time(act) + ");";
      case READ_CLOCK -> "System.nanoTime() - deadline < 0 ? \"early\" : \"late\"";
      case SET_FLAG -> "flag" + target + " = true;";
      case READ_FLAG -> "flag" + target;
      case INCREMENT -> "counter.incrementAndGet()";
      case COMPARE_AND_SET -> "counter.compareAndSet(0, 10)";
      case NEW -> "new " + type + "();";
      case READ_STATIC -> type + ".value";
      case CALL_STATIC -> type + ".call();";
      case THROW -> "fail();";
    };
  }

  private static String time(Act act) {
    return switch (act.timeout()) {
      case NONE -> "";
      case SHORT ->
          act.action() == Action.PARK_UNTIL
              ? "System.currentTimeMillis() + 1"
              : act.action() == Action.PARK ? "1_000_000" : "1";
      case ENDLESS -> "Long.MAX_VALUE";
      case PAST -> "System.currentTimeMillis() - 1000";
      case LONG_AGO -> "Long.MIN_VALUE";
    };
  }

  private static String monitor(int monitor) {
    return monitor < OBJECTS ? "m" + monitor : "threads[" + (monitor - OBJECTS) + "]";
  }

  private void line(int depth, String text) {
    code.append("  ".repeat(depth)).append(text).append('\n');
  }
}
