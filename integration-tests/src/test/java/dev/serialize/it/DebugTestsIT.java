package dev.serialize.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.sun.jdi.Location;
import com.sun.jdi.ObjectReference;
import com.sun.jdi.StackFrame;
import com.sun.jdi.VirtualMachine;
import com.sun.jdi.event.BreakpointEvent;
import com.sun.jdi.event.ClassPrepareEvent;
import com.sun.jdi.event.Event;
import com.sun.jdi.event.EventSet;
import com.sun.jdi.event.StepEvent;
import com.sun.jdi.event.VMDeathEvent;
import com.sun.jdi.request.ClassPrepareRequest;
import com.sun.jdi.request.EventRequestManager;
import com.sun.jdi.request.StepRequest;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Tests under a debugger, and their schedules under the launcher. */
@Timeout(300)
class DebugTestsIT {
  private static final String JDWP =
      "-agentlib:jdwp=transport=dt_socket,server=y,address=127.0.0.1:0,suspend=";

  /** Lines of {@code DebugCases}: the write of the lost update, and the call that leads to it. */
  private static final int WRITE = 15;

  private static final int CALL = 39;

  /** What a debugger sees of the failing run. The two writes may come in either order. */
  private static final List<String> FAILING_RUN =
      List.of(
          "main in fails", "main steps into sum", "main writes after 0", "other writes after 0");

  static List<Jdk> jdks() {
    return Jdk.oldestAndNewest();
  }

  /** What the test's JVM has printed, and where it has stopped. */
  private record Session(Result result, List<String> stops) {}

  @ParameterizedTest
  @MethodSource("jdks")
  void breakpointsAreHitInTheFailingRunOnly(Jdk jdk) throws Exception {
    Session session = debugTests(Shell.on(jdk), "serialize.patience=500ms", "Five", 1500);
    assertEquals(FAILING_RUN, session.stops);
    assertTrue(session.result.out().contains("the sum is 3\nfails() FAILED"), session.result::out);
    assertFalse(session.result.err().contains(": warning"), session.result::err);
  }

  @Test
  @Tag("ci")
  void aPassIsShownOnceAndAPauseIsNotTheBudgets() throws Exception {
    Shell shell = Shell.on(Jdk.fastest());
    Session session =
        debugTests(shell, "serialize.budget=60s serialize.runs=50", "Safe,Rows", 60_000);
    assertEquals(6, session.stops.size(), session.stops::toString);
    assertEquals(
        List.of("fail", "pass", "pass"),
        tests(shell).stream().map(test -> test.get("verdict").getAsString()).sorted().toList());
    assertEquals(50, new Frameworks(shell).test("passes").get("runs").getAsInt());
    assertEquals(50, new Frameworks(shell).test("true").get("runs").getAsInt());
  }

  @Test
  @Tag("ci")
  void aStoredScheduleStopsUnderEitherDebugger() throws Exception {
    Shell shell = Shell.on(Jdk.BUILDING);
    new Frameworks(shell).run("expected=6", "DebugCases:Five");
    String schedule = new Frameworks(shell).text("fails", "schedule");
    assertEquals(FAILING_RUN, debugTests(shell, "serialize.replay=" + schedule, "Five", 0).stops);

    Process process =
        shell.start(
            shell.jdk().tool("java"), "-jar", Shell.JAR, "replay", schedule, "--debug", "--port=0");
    Session session = debug(shell, process, Shell.ERR, "debugger on \\S+:(\\d+)\n", 0);
    session.result.expect(1).says("expected: <6> but was: <3>");
    assertEquals(FAILING_RUN, session.stops);
  }

  @Test
  @Tag("ci")
  void aTestThatNeedsTheBuildsOwnJvmIsNoFalseAlarm() {
    Shell shell = Shell.on(Jdk.BUILDING);
    shell
        .java(
            JDWP + "n", Frameworks.arguments("serialize.classes=*#seesTheStore", "SameCases:Same"))
        .says("seesTheStore: it is searched again in this JVM");
    assertEquals("pass", new Frameworks(shell).text("seesTheStore", "verdict"));
  }

  @Test
  @Tag("ci")
  void theScheduleOfEachKindOfTestReplays() {
    Shell shell = Shell.on(Jdk.fastest());
    new Frameworks(shell).run("serialize.runs=200", "DebugCases:Rows,Stranding,Four,Ng");
    List<JsonObject> failed = tests(shell).stream().filter(test -> test.has("schedule")).toList();
    assertEquals(4, failed.size());
    for (JsonObject test : failed) {
      Result replay =
          shell.java("-jar", Shell.JAR, "replay", test.get("schedule").getAsString(), "--exact");
      replay
          .expect(1)
          .says(
              test.get("message").getAsString().contains("left waiting") ? "Dormancy" : "expected");
    }
  }

  @Test
  void aScheduleIsSteppedAndSaysWhatItLacks() throws Exception {
    Shell shell = Shell.on(Jdk.BUILDING);
    new Frameworks(shell).run("expected=6", "DebugCases:Five");
    String schedule = new Frameworks(shell).text("fails", "schedule");
    List<Object> launcher = List.of(shell.jdk().tool("java"), "-jar", Shell.JAR);
    shell
        .execute("next 2\nback\nfinish\n", launcher, "step", schedule)
        .expect(1)
        .says("expected: <6> but was: <3>");

    Files.delete(shell.folder().resolve("serialize-out/DebugCases$Five.args"));
    shell.execute("", launcher, "replay", schedule).expect(2).says("Five.args is missing");
    shell
        .execute(
            "", launcher, "replay", schedule, "--", "-Dexpected=6", "-cp", Frameworks.CLASS_PATH)
        .expect(1)
        .says("expected: <6> but was: <3>");
  }

  private static List<JsonObject> tests(Shell shell) {
    return new Frameworks(shell)
        .summary().getAsJsonArray("tests").asList().stream()
            .map(JsonElement::getAsJsonObject)
            .toList();
  }

  private static Session debugTests(Shell shell, String properties, String classes, long pause)
      throws Exception {
    Process process =
        shell.start(
            shell.jdk().tool("java"),
            JDWP + "y",
            Frameworks.arguments("expected=6 " + properties, "DebugCases:" + classes));
    return debug(shell, process, "out.log", "at address: (\\d+)\n", pause);
  }

  private static Session debug(Shell shell, Process process, String log, String port, long pause)
      throws Exception {
    try {
      VirtualMachine jvm = DebugIT.attach(Waits.forText(shell, process, log, port).group(1));
      List<String> stops = stops(jvm, pause);
      return new Session(shell.await(process), stops.stream().sorted().toList());
    } finally {
      Shell.kill(process);
    }
  }

  /** Does what an IDE does. It stays at its first stop for so many milliseconds. */
  private static List<String> stops(VirtualMachine jvm, long pause) throws Exception {
    EventRequestManager requests = jvm.eventRequestManager();
    ClassPrepareRequest prepare = requests.createClassPrepareRequest();
    prepare.addClassFilter("DebugCases*");
    prepare.enable();
    List<String> stops = new ArrayList<>();
    while (true) {
      EventSet events = jvm.eventQueue().remove();
      for (Event event : events) {
        if (event instanceof VMDeathEvent) {
          return stops;
        } else if (event instanceof ClassPrepareEvent prepared
            && !prepared.referenceType().name().contains("$$Lambda")) {
          for (int line : List.of(WRITE, CALL)) {
            for (Location location : prepared.referenceType().locationsOfLine(line)) {
              requests.createBreakpointRequest(location).enable();
            }
          }
        } else if (event instanceof BreakpointEvent hit) {
          Thread.sleep(stops.isEmpty() ? pause : 0);
          stops.add(hit.thread().name() + look(hit));
        } else if (event instanceof StepEvent step) {
          stops.add(step.thread().name() + " steps into " + step.location().method().name());
          requests.deleteEventRequest(step.request());
        }
      }
      events.resume();
    }
  }

  private static String look(BreakpointEvent hit) throws Exception {
    StackFrame frame = hit.thread().frame(0);
    if (hit.location().lineNumber() == CALL) {
      StepRequest step =
          hit.virtualMachine()
              .eventRequestManager()
              .createStepRequest(hit.thread(), StepRequest.STEP_LINE, StepRequest.STEP_INTO);
      List.of("java.*", "jdk.*", "sun.*").forEach(step::addClassExclusionFilter);
      step.enable();
      return " in " + hit.location().method().name();
    }
    String seen = frame.getValue(frame.visibleVariableByName("seen")).toString();
    ObjectReference till = frame.thisObject();
    var method = till.referenceType().methodsByName("toString").get(0);
    assertTrue(till.invokeMethod(hit.thread(), method, List.of(), 0).toString().contains("total"));
    return " writes after " + seen;
  }
}
