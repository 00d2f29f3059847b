package dev.serialize.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;

import com.sun.jdi.Bootstrap;
import com.sun.jdi.IntegerValue;
import com.sun.jdi.ObjectReference;
import com.sun.jdi.ReferenceType;
import com.sun.jdi.VirtualMachine;
import com.sun.jdi.connect.AttachingConnector;
import com.sun.jdi.connect.Connector;
import com.sun.jdi.event.BreakpointEvent;
import com.sun.jdi.event.ClassPrepareEvent;
import com.sun.jdi.event.Event;
import com.sun.jdi.event.EventSet;
import com.sun.jdi.event.VMDeathEvent;
import com.sun.jdi.request.ClassPrepareRequest;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** {@code replay --debug}, with a JDI client. */
@Timeout(120)
class DebugIT {
  private static final Path SCHEDULE = Golden.schedule("ledger");

  static List<Jdk> jdks() {
    return Jdk.all();
  }

  @ParameterizedTest
  @MethodSource("jdks")
  void breakpointsPausesAndCallsChangeNothing(Jdk jdk) throws Exception {
    Shell shell = Shell.on(jdk);
    List<String> program = Programs.named("reports/Ledger");
    Result alone = shell.agent("trace=alone,replay=" + SCHEDULE, program).expect(1);

    Process process =
        shell.start(
            jdk.tool("java"),
            "-jar",
            Shell.JAR,
            "replay",
            SCHEDULE,
            "--debug",
            "--port",
            "0",
            "--patience",
            "100ms",
            "--trace",
            "debugged",
            "--",
            program);
    List<Integer> audits;
    Result debugged;
    try {
      String port =
          Waits.forError(shell, process, "waiting for a debugger on \\S+:(\\d+)\n").group(1);
      // A script that only looks whether the port is open must not use up the one connection.
      new Socket(InetAddress.getLoopbackAddress(), Integer.parseInt(port)).close();
      audits = auditAtEachEntry(attach(port));
      debugged = shell.await(process);
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }

    assertEquals(List.of(0, 1, 2, 3, 4, 5), audits);
    assertEquals(alone.out(), debugged.expect(1).says("closed").out());
    assertEquals(
        shell.read("alone").lines().skip(1).toList(),
        shell.read("debugged").lines().skip(1).toList());
  }

  static VirtualMachine attach(String port) throws Exception {
    AttachingConnector connector =
        Bootstrap.virtualMachineManager().attachingConnectors().stream()
            .filter(each -> each.name().endsWith("SocketAttach"))
            .findFirst()
            .orElseThrow();
    Map<String, Connector.Argument> arguments = connector.defaultArguments();
    arguments.get("hostname").setValue(InetAddress.getLoopbackAddress().getHostAddress());
    arguments.get("port").setValue(port);
    return connector.attach(arguments);
  }

  private static List<Integer> auditAtEachEntry(VirtualMachine jvm) throws Exception {
    ClassPrepareRequest prepare = jvm.eventRequestManager().createClassPrepareRequest();
    prepare.addClassFilter("Ledger");
    prepare.enable();
    List<Integer> audits = new ArrayList<>();
    while (true) {
      EventSet events = jvm.eventQueue().remove();
      for (Event event : events) {
        if (event instanceof VMDeathEvent) {
          return audits;
        } else if (event instanceof ClassPrepareEvent prepared) {
          ReferenceType ledger = prepared.referenceType();
          jvm.eventRequestManager()
              .createBreakpointRequest(ledger.locationsOfLine(8).get(0))
              .enable();
          jvm.eventRequestManager()
              .createBreakpointRequest(ledger.methodsByName("add").get(0).location())
              .enable();
        } else if (event instanceof BreakpointEvent hit && hit.location().codeIndex() == 0) {
          assertNotNull(hit.thread().frame(0).thisObject());
          assertNotNull(hit.thread().frame(0).visibleVariableByName("entry"));
        } else if (event instanceof BreakpointEvent hit) {
          // Longer than a run that is not being debugged may stand still.
          Thread.sleep(audits.isEmpty() ? 1000 : 0);
          audits.add(audit(hit, audits.size() % 2 * ObjectReference.INVOKE_SINGLE_THREADED));
        }
      }
      events.resume();
    }
  }

  private static int audit(BreakpointEvent hit, int options) throws Exception {
    ObjectReference ledger = hit.thread().frame(0).thisObject();
    var method = ledger.referenceType().methodsByName("audit").get(0);
    return ((IntegerValue) ledger.invokeMethod(hit.thread(), method, List.of(), options)).value();
  }

  @Test
  void aPortThatIsTakenIsBadUsage() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
      Result result =
          Shell.on(Jdk.BUILDING)
              .launcher(
                  "replay --debug=true --port " + taken.getLocalPort() + " " + SCHEDULE,
                  List.of("Ledger"));

      assertEquals(1, result.expect(2).says("cannot listen on port").err().lines().count());
    }
  }
}
